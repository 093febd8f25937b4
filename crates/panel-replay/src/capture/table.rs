//! Reads tables whose heading names the columns, as Saleae Logic, Kingst and DSView export them.

use super::cells::Cells;
use super::entry::{Direction, Entry, Flaw, Parser, Side};
use super::time;
use super::words::{Radix, shown};

const SEPARATORS: [char; 3] = [',', ';', '\t'];
const VALUES: &[&str] = &["value", "data", "decoded protocol result", "hex", "bytes", "payload", "数据"];
const NAMES: &[&str] = &["name", "analyzer name", "port", "source", "channel"];
const DIRECTIONS: &[&str] = &["direction", "dir", "方向"];
/// How many lines of titles and notes may stand above the heading.
const MAX_PREAMBLE: usize = 4;

/// Where the heading puts each field.
struct Columns {
    separator: char,
    time: usize,
    /// The seconds in one unit of the time, if the heading tells.
    unit: Option<f64>,
    /// Each column of values. Where there are several, each is a side.
    values: Vec<(usize, Side)>,
    name: Option<usize>,
    direction: Option<usize>,
    errors: Vec<(usize, String)>,
}

impl Columns {
    fn of(heading: &str) -> Option<Self> {
        let separator = heading.chars().find(|c| SEPARATORS.contains(c))?;
        let heading = heading.to_lowercase();
        let titles = fields(&heading, separator);
        let find = |names: &[&str]| titles.iter().position(|title| names.contains(title));
        let (time, unit) = titles.iter().enumerate().find_map(|(at, title)| Some((at, time_unit(title)?)))?;
        let matching =
            |is_it: fn(&str) -> bool| titles.iter().enumerate().filter(move |(_, title)| is_it(title));
        let wires = matching(|title| title.contains("uart") || Direction::of(title).is_some());
        Some(Self {
            separator,
            time,
            unit,
            values: match find(VALUES) {
                Some(at) => vec![(at, Side::default())],
                None => wires.map(|(at, title)| (at, Side::named(title))).collect(),
            },
            name: find(NAMES),
            direction: find(DIRECTIONS),
            errors: matching(|title| title.ends_with("error"))
                .map(|(at, title)| (at, (*title).to_owned()))
                .collect(),
        })
    }

    fn seconds(&self, time: &str) -> Result<Option<f64>, String> {
        let number = time.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
        Ok(match (number, self.unit) {
            (Some(number), Some(unit)) => Some(number * unit),
            // With no unit, a whole number may count anything.
            (Some(_), None) if !time.contains(['.', ',']) => time::unix(time),
            (Some(seconds), None) => Some(seconds),
            (None, _) => Some(
                (time::clock(time).or_else(|| time::count(time).filter(|(_, rest)| rest.is_empty())))
                    .ok_or_else(|| format!("{} is not a time; export the table again", shown(time)))?
                    .0,
            ),
        })
    }
}

/// Whether `title` is that of the times, and then the seconds in their unit if it has one.
fn time_unit(title: &str) -> Option<Option<f64>> {
    let unit =
        ["start_time", "timestamp", "time", "时间"].iter().find_map(|name| title.strip_prefix(name))?;
    match unit.trim_matches([' ', '_', '[', ']', '(', ')']) {
        "" => Some((title == "start_time").then_some(1.0)),
        "s" => Some(Some(1.0)),
        "ms" => Some(Some(1e-3)),
        "us" | "µs" => Some(Some(1e-6)),
        "ns" => Some(Some(1e-9)),
        _ => None,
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

/// The heading among the first `lines`, and its place.
fn heading(lines: &[String]) -> Option<(usize, Columns)> {
    let usable = |(at, line): (usize, &String)| {
        let columns = Columns::of(line)?;
        // With a unit and no values, it is an analyser's export of something else.
        (!columns.values.is_empty() || (at == 0 && columns.unit.is_some())).then_some((at, columns))
    };
    let mut above = lines.iter().enumerate().take(MAX_PREAMBLE + 1);
    let found = above.clone().find_map(usable)?;
    above.all(|(at, line)| at >= found.0 || !super::log::has_bytes(line)).then_some(found)
}

/// Whether a file that opens with `lines` is a table, of bytes or of anything else.
pub(crate) fn opens(lines: &[String]) -> bool {
    heading(lines).is_some()
}

pub(crate) struct Table {
    columns: Option<Columns>,
    /// How many lines are left before the first row.
    preamble: usize,
    cells: Cells,
}

impl Table {
    pub(crate) fn new(opening: &[String]) -> Self {
        let (preamble, columns) = heading(opening).map(|(at, columns)| (at + 1, columns)).unzip();
        let preamble = preamble.unwrap_or(0);
        let mut values = Vec::new();
        for (columns, row) in columns.iter().cycle().zip(&opening[preamble..]) {
            let row = fields(row, columns.separator);
            values.extend(columns.values.iter().filter_map(|(at, _)| row.get(*at)));
        }
        let columns = columns.filter(|columns| !columns.values.is_empty());
        // Saleae's bare numbers are decimal. A table with sides in it is a log, or DSView's.
        let is_saleae = columns.as_ref().is_some_and(|it| it.unit == Some(1.0) && it.direction.is_none());
        Self {
            columns,
            preamble,
            cells: Cells::learn(&values, if is_saleae { Radix::Decimal } else { Radix::Hex }),
        }
    }
}

impl Parser for Table {
    fn parse(&mut self, line: &str, _: bool, entries: &mut Vec<Entry>) -> Result<(), String> {
        let columns = self.columns.as_ref().ok_or(
            "these columns hold no serial bytes; add a UART decoder (in Logic, Async Serial) and export its table in hexadecimal",
        )?;
        let row = fields(line, columns.separator);
        if self.preamble > 0 || row.iter().all(|field| field.is_empty()) {
            self.preamble = self.preamble.saturating_sub(1);
            return Ok(());
        }
        let field = |at| row.get(at).copied().unwrap_or_default();
        let seconds = columns.seconds(field(columns.time))?;
        let fault = columns.errors.iter().find_map(|(at, title)| match field(*at).to_lowercase().as_str() {
            "" | "false" => None,
            "error" | "true" => Some(title.clone()),
            kind => Some(format!("{} error", kind.escape_debug())),
        });
        // One empty cell beside a full one is a wire that is silent.
        let is_silent =
            |at| field(at).is_empty() && columns.values.iter().any(|(at, _)| !field(*at).is_empty());
        for (at, side) in columns.values.iter().filter(|(at, _)| !is_silent(*at)) {
            let entry = self.cells.entry(field(*at)).ok_or_else(|| {
                let value = shown(field(*at));
                format!("{value} is not a byte; set the analyser to 8 bits and hexadecimal, and export again")
            })?;
            let mut side = columns.name.map_or_else(|| side.clone(), |at| Side::named(field(at)));
            match columns.direction.map(|at| Side::named(field(at))) {
                Some(Side { direction: None, name }) => side.name += &name,
                Some(marked) => side.direction = marked.direction,
                None => {}
            }
            let flaw = fault.clone().map(Flaw::Wire).or(entry.flaw);
            entries.push(Entry { seconds, side, flaw, ..entry });
        }
        Ok(())
    }
}
