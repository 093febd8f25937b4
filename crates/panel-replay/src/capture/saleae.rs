//! Reads the CSV that Saleae Logic 1 and 2 export from an Async Serial analyser.

use super::time;
use super::traffic::{Entry, Parser, Side};
use super::words::{self, shown};

const TIMES: &[&str] = &["time [s]", "time[s]", "start_time"];
const VALUES: &[&str] = &["value", "data", "decoded protocol result"];
const NAMES: &[&str] = &["name", "analyzer name"];

/// Where the heading puts each field.
struct Columns {
    separator: char,
    time: usize,
    value: usize,
    name: Option<usize>,
    errors: Vec<(usize, String)>,
}

impl Columns {
    fn of(heading: &str) -> Option<Self> {
        let separator = heading.chars().find(|c| ",;\t".contains(*c))?;
        let heading = heading.to_lowercase();
        let titles = fields(&heading, separator);
        let find = |names: &[&str]| titles.iter().position(|title| names.contains(title));
        let errors = (0..titles.len())
            .filter(|&at| titles[at].ends_with("error"))
            .map(|at| (at, titles[at].to_owned()))
            .collect();
        Some(Self { separator, time: find(TIMES)?, value: find(VALUES)?, name: find(NAMES), errors })
    }
}

/// A row's fields. Logic 1 leaves a quote that is a value unescaped, which no CSV reader takes.
fn fields(mut row: &str, separator: char) -> Vec<&str> {
    let mut fields = Vec::new();
    loop {
        let quoted = row.strip_prefix('"').and_then(|row| row.split_once('"'));
        let end = quoted.map_or(0, |(inner, _)| inner.len() + 2);
        let next = row[end..].find(separator).map(|at| end + at);
        fields.push(quoted.map_or(row[..next.unwrap_or(row.len())].trim(), |(inner, _)| inner));
        let Some(next) = next else { return fields };
        row = &row[next + 1..];
    }
}

/// Whether `line` heads an export, of bytes or of anything else.
pub(crate) fn is_heading(line: &str) -> bool {
    let line = line.to_lowercase();
    line.split([',', ';', '\t']).any(|title| TIMES.contains(&title.trim_matches([' ', '"'])))
}

pub(crate) struct Saleae {
    columns: Option<Columns>,
    /// Whether values are characters, so that `5` is the byte 35.
    is_ascii: bool,
}

impl Saleae {
    pub(crate) fn new(opening: &[String]) -> Self {
        // Only the ASCII radix writes a number in apostrophes.
        let is_ascii = opening.iter().any(|row| {
            row.split([',', ';', '\t'])
                .any(|field| field.len() > 2 && field.starts_with('\'') && field.ends_with('\''))
        });
        Self { columns: None, is_ascii }
    }

    fn byte(&self, value: &str) -> Option<u8> {
        let value =
            value.strip_suffix(')').and_then(|value| value.rsplit_once('(')).map_or(value, |(_, hex)| hex);
        match value.as_bytes() {
            [b'0' | b'\\', b'x' | b'X', ..] => Some(<[u8; 1]>::try_from(words::bytes(value)?).ok()?[0]),
            [b'0', b'b', ..] => u8::from_str_radix(&value[2..].replace(' ', ""), 2).ok(),
            [b'0', _, ..] => None,
            _ if !self.is_ascii => value.parse().ok(),
            b"COMMA" => Some(b','),
            b"' '" => Some(b' '),
            b"\\t" => Some(b'\t'),
            b"\\n" => Some(b'\n'),
            b"\\r" => Some(b'\r'),
            [b'\'', .., b'\''] => value.trim_matches('\'').parse().ok(),
            &[character] => Some(character),
            _ => None,
        }
    }
}

impl Parser for Saleae {
    fn parse(&mut self, line: &str) -> Result<Option<Entry>, String> {
        let Some(columns) = &self.columns else {
            self.columns = Some(Columns::of(line).ok_or(
                "these columns hold no serial bytes; in Logic, add an Async Serial analyser and export its table in hexadecimal",
            )?);
            return Ok(None);
        };
        let row = fields(line, columns.separator);
        if row.iter().all(|field| field.is_empty()) {
            return Ok(None);
        }
        let field = |at| row.get(at).copied().unwrap_or_default();
        let time = field(columns.time);
        let value = field(columns.value);
        let seconds = (time.replace(',', ".").parse().ok())
            .or_else(|| Some(time::clock(time)?.0))
            .filter(|seconds| seconds.is_finite())
            .ok_or_else(|| format!("{} is not a time in seconds; export the table again", shown(time)))?;
        let byte = self.byte(value).ok_or_else(|| {
            format!(
                "{} is not a byte; set the analyser to 8 bits and hexadecimal, and export again",
                shown(value)
            )
        })?;
        let fault = columns.errors.iter().find_map(|(at, title)| match field(*at).to_lowercase().as_str() {
            "" | "false" => None,
            "error" | "true" => Some(title.clone()),
            kind => Some(format!("{} error", kind.escape_debug())),
        });
        let side = columns.name.map_or(Side::Unmarked, |at| Side::Named(field(at).to_owned()));
        Ok(Some(Entry { seconds: Some(seconds), side, bytes: vec![byte], fault, ..Entry::default() }))
    }
}
