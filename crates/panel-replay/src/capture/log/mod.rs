//! Reads any tool's log: lines of bytes, each perhaps with a time, a side and a text column.
//!
//! Nothing here knows a tool. A line is a heading and then bytes (`heading`, `payload`), in a way of writing that the
//! opening of the file shows (`layout`). No line is dropped in silence, unless it is only a heading.

mod columns;
mod heading;
mod layout;
mod payload;

use std::collections::HashMap;

use self::heading::Row;
pub(crate) use self::heading::is_data;
use self::layout::Layout;
pub(crate) use self::layout::has_columns;
use super::entry::{Direction, Entry, Flaw, Parser, Side};
use super::words::{self, shown};

/// The most sides whose offsets are followed.
const MAX_DUMPS: usize = 64;
/// The fewest bytes on a line that may have been wrapped.
const MIN_FULL_ROW: usize = 4;

/// Whether `line` opens with a time or a direction.
pub(crate) fn is_headed(line: &str) -> bool {
    Row::of(line, &Layout::default()).opens_marked
}

/// Whether `line` opens with a time and a direction, as the start of a raw file would not by chance.
pub(crate) fn is_fully_headed(line: &str) -> bool {
    let row = Row::of(line, &Layout::default());
    row.opens_marked && row.seconds.is_some() && row.direction().is_some()
}

/// Whether the first field of `line` is a time, a direction or hex in quotes, which a transcript would send as text.
pub(crate) fn opens_with_quoted_field(line: &str) -> bool {
    words::quoted(line).is_some_and(|(field, _)| {
        let row = Row::of(field, &Layout::default());
        let is_hex = row.payload.is_some_and(|payload| payload.bytes.len() >= MIN_FULL_ROW)
            && field.split(' ').any(is_data);
        (row.opens_marked || is_hex) && row.labels.is_empty() && row.text.is_empty()
    })
}

/// Whether `line` ends in bytes.
pub(crate) fn has_bytes(line: &str) -> bool {
    Row::of(line, &Layout::default()).payload.is_some()
}

/// Whether `text` is words, and not bytes that are damaged or shown as characters.
fn is_prose(text: &str) -> bool {
    let words =
        Vec::from_iter(text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(256));
    let is_byte = |word: &&str| word.len() <= 4 && words::bytes(word).is_some() || word.parse::<u8>().is_ok();
    let is_word = |word: &&str| word.len() > 2 && word.chars().all(char::is_alphabetic) && !is_data(word);
    // A date or a time is several numbers too, but they are joined.
    let fields = Vec::from_iter(text.split([' ', '\t', ',']).filter(|field| !field.is_empty()).take(256));
    words.iter().any(is_word)
        && !fields.first().is_some_and(is_byte)
        && !fields.windows(3).any(|run| run.iter().all(is_byte))
        && !words.iter().any(|word| word.len() >= 8 && is_data(word))
        && words.iter().filter(|word| is_byte(word) && is_data(word)).count() < 3
        && !text.contains(|c: char| (c.is_control() && c != '\t') || c == char::REPLACEMENT_CHARACTER)
        && !text.contains("\\x")
}

pub(crate) struct Log {
    layout: Layout,
    /// The side of the last heading, which goes on over the lines below it.
    side: Side,
    /// The last time, for times that count from it.
    seconds: f64,
    /// Where the next row of each side's dump starts.
    offsets: HashMap<Side, u64>,
}

impl Log {
    /// `is_named` is whether the user has said that the file is a log.
    pub(crate) fn new(opening: &[String], is_named: bool) -> Self {
        Self {
            layout: Layout::learn(opening, is_named),
            side: Side::default(),
            seconds: 0.0,
            offsets: HashMap::new(),
        }
    }

    /// Who sent the bytes of `row`, which also decides it for the lines below.
    fn side(&mut self, row: &Row<'_>, is_indented: bool) -> Side {
        if !row.is_marked() && row.labels.is_empty() && row.channel.is_none() {
            // With no headings, one side's dump is indented.
            let is_bare_dump =
                row.offset.is_some() && self.side.direction.is_none() && !self.layout.has_headings;
            let name = if is_indented { "the indented rows" } else { "the other rows" };
            return if is_bare_dump { Side::named(name) } else { self.side.clone() };
        }
        // A label with a number after it, or with words, says nothing of the next line.
        let heads_lines = match &row.payload {
            Some(payload) => {
                row.direction().is_some() || row.labels.is_empty() || payload.bytes.len() >= MIN_FULL_ROW
            }
            None => row.text.is_empty(),
        };
        if heads_lines {
            self.side = row.side();
        }
        row.side()
    }

    /// Checks that no row of a dump is lost. An address in memory may start anywhere.
    fn follow(&mut self, row: &Row<'_>, side: &Side, length: usize) -> Result<(), String> {
        let expected = self.offsets.get(side).copied();
        let Some(written) = row.offset.filter(|offset| !offset.starts_with("0x")) else {
            let lacks_offset = expected.is_some() && !row.is_marked();
            return if lacks_offset {
                Err("the line has no offset, though those above have; remove it".into())
            } else {
                Ok(())
            };
        };
        let offset =
            u64::from_str_radix(written, 16).ok().filter(|&offset| offset == 0 || Some(offset) == expected);
        let offset = offset.ok_or_else(|| {
            format!("offset {written} does not follow from the line before; restore the missing bytes")
        })?;
        if self.offsets.len() < MAX_DUMPS || expected.is_some() {
            self.offsets.insert(side.clone(), offset + length as u64);
        }
        Ok(())
    }

    /// What to make of a line that ends in something other than bytes.
    fn flaw(&mut self, line: &str, row: &Row<'_>) -> Option<Flaw> {
        let is_rule = row.text.len() > 1 && row.text.bytes().all(|byte| byte.is_ascii_punctuation());
        let is_sent_as_text = row.direction().is_some() && !self.layout.is_one_way;
        let is_quotation = line.ends_with('"') && !row.labels.is_empty() && row.direction().is_none();
        if (row.text.is_empty() && !is_quotation) || (is_rule && !row.is_marked()) {
            None
        } else if is_sent_as_text || !(is_quotation && row.text.is_empty() || is_prose(row.text)) {
            Some(Flaw::Damage(not_bytes(row.text)))
        } else if self.layout.has_name_lines && row.is_name() {
            self.side = Side::named(row.text);
            None
        } else {
            Some(Flaw::Remark(shown(if row.labels.is_empty() { row.text } else { line })))
        }
    }
}

fn not_bytes(text: &str) -> String {
    format!(
        "{} is not hex, a time with its unit or a direction; log with the terminal showing hex, and put # before other lines",
        shown(text)
    )
}

impl Parser for Log {
    fn is_timed_late(&self, host: &Side) -> bool {
        self.layout.is_one_way || host.direction != Some(Direction::Sent)
    }

    fn parse(&mut self, line: &str, is_indented: bool, entries: &mut Vec<Entry>) -> Result<(), String> {
        let mended = (self.layout.has_padded_micros && line.contains(" length="))
            .then(|| line.replacen(".000", ".", 1));
        let line = mended.as_deref().unwrap_or(line);
        let mut row = Row::of(line, &self.layout);
        let has_columns = self.layout.columns.take(&mut row).is_some();
        if self.layout.is_plain && !(row.labels.is_empty() && row.text.is_empty()) {
            return Err(not_bytes(line));
        }
        let side = self.side(&row, is_indented);
        let flaw = match &row.payload {
            Some(_) if !has_columns => Some(Flaw::Damage(
                "the line lacks the count, number or channel that those above have, or its count is wrong; mend it".into(),
            )),
            // A line that continues another has no heading for the number to belong to.
            Some(_)
                if self.layout.has_headings
                    && row.has_small_number
                    && !row.is_marked()
                    && row.labels.is_empty() =>
            {
                Some(Flaw::Damage(not_bytes(line)))
            }
            Some(payload) => self.follow(&row, &side, payload.bytes.len()).err().map(Flaw::Damage),
            None => self.flaw(line, &row),
        };
        // The time of a banner is not part of the traffic.
        let is_traffic =
            row.payload.is_some() || row.direction().is_some() || (flaw.is_none() && row.labels.len() < 3);
        let seconds =
            row.seconds.map(|seconds| if row.is_relative { self.seconds + seconds } else { seconds });
        self.seconds = seconds.unwrap_or(self.seconds);
        entries.push(Entry {
            seconds: seconds.filter(|_| is_traffic),
            bytes: row.payload.map(|payload| payload.bytes).unwrap_or_default(),
            side,
            flaw,
            ..Entry::default()
        });
        Ok(())
    }
}
