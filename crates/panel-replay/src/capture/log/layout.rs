//! What the opening of a log shows of all its lines. One line alone cannot tell whether `12` is hex.

use super::columns::Columns;
use super::heading::Row;
use super::is_prose;
use crate::capture::entry::Direction;
use crate::capture::time;
use crate::capture::words::Radix;

/// How many lines are learnt from. Each is read several times.
const MAX_LINES: usize = 400;

/// How many lines must count upwards before numbers that could be bytes are taken for a count.
const LONG_RUN: usize = 8;

#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub(super) radix: Radix,
    /// Whether each line opens with a whole number: a time in some unit, or the line's own number.
    pub(super) has_counter: bool,
    pub(super) columns: Columns,
    pub(super) has_text_column: bool,
    /// Whether strings hold characters and escapes, and not numbers.
    pub(super) has_escapes: bool,
    pub(super) is_one_line: bool,
    /// Whether microseconds are padded to nine digits, as by socat 1.7.4.
    pub(super) has_padded_micros: bool,
    /// Whether the only direction is an arrow that every line has, as in Arduino's serial monitor.
    pub(super) is_one_way: bool,
    /// Whether the side is named on a line of its own, above the bytes.
    pub(super) has_name_lines: bool,
    /// Whether lines have times, directions or such names.
    pub(super) has_headings: bool,
    /// Whether it is mostly bytes with no heading. Any words are then more likely damage than remarks.
    pub(super) is_plain: bool,
}

impl Layout {
    /// `is_named` is whether the user has said that this is a log. Less evidence is then enough.
    pub(super) fn learn(lines: &[String], is_named: bool) -> Self {
        let lines = &lines[..lines.len().min(MAX_LINES)];
        let mut socat = lines.iter().filter(|line| line.contains(" length=")).peekable();
        let mut layout = Self {
            has_counter: has_counter(lines),
            has_escapes: lines.iter().any(|line| has_escape(line)),
            is_one_line: lines.len() == 1,
            has_padded_micros: socat.peek().is_some() && socat.all(|line| pads_micros(line)),
            ..Self::default()
        };
        layout.radix = Radix::best(Radix::Hex, if is_named { 1 } else { 3 }, |radix| {
            let payloads = lines.iter().filter_map(|line| Row::of(line, &Self { radix, ..layout }).payload);
            // Read as hex, the digits of a byte in binary are four bytes.
            let weight = if radix == Radix::Binary { 4 } else { 1 };
            payloads.fold((0, 0), |(bytes, evidence), it| {
                (bytes + weight * it.bytes.len(), evidence + it.evidence)
            })
        });
        let rows = Vec::from_iter(lines.iter().map(|line| Row::of(line, &layout)));
        // On one line alone, a short label may be what is left of a byte.
        let has_several = rows.iter().filter(|row| row.payload.is_some()).count() > 1;
        let is_label = |label: &&str| {
            has_several || label.bytes().filter(|byte| matches!(byte | 0x20, b'g'..=b'z')).count() > 1
        };
        let bytes = |is_bare: bool| -> usize {
            let rows = rows
                .iter()
                .filter(|row| (!row.labels.iter().any(is_label) && row.offset.is_none()) == is_bare);
            rows.filter_map(|row| Some(row.payload.as_ref()?.bytes.len())).sum()
        };
        let heads_bytes =
            |pair: &&[Row<'_>]| pair[0].is_name() && pair[1].payload.is_some() && !pair[1].is_marked();
        layout.has_name_lines = rows.windows(2).filter(heads_bytes).count() > 1;
        layout.has_headings = layout.has_name_lines
            || rows.iter().any(|row| row.is_marked() && (row.opens_marked || row.text.is_empty()));
        layout.has_text_column =
            rows.iter().any(|row| row.payload.as_ref().is_some_and(|it| it.has_text_column));
        layout.is_one_way = lines.iter().zip(&rows).all(|(line, row)| {
            row.direction().is_none() || (row.seconds.is_some() && row.word.is_none() && line.contains(" ->"))
        }) && rows.iter().all(|row| row.arrow != Some(Direction::Received));
        layout.is_plain = !is_named && !layout.has_headings && bytes(true) >= bytes(false);
        layout.columns = Columns::learn(rows);
        layout
    }
}

fn has_escape(line: &str) -> bool {
    line.contains(['"', '\'']) && line.as_bytes().windows(3).any(|it| matches!(it, [b'\\', b'x', digit] | [b'\\', b'0'..=b'3', digit] if digit.is_ascii_hexdigit()))
}

fn pads_micros(line: &str) -> bool {
    line.split_once(".000").is_some_and(|(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count() == 6)
}

/// The whole number that is the first field of `line`, and the other fields.
pub(super) fn counter(line: &str) -> Option<(&str, &str)> {
    let (field, rest) = line.split_once([' ', '\t', ',', ';'])?;
    let number = field.trim_matches('"');
    let is_number = number.parse::<u64>().is_ok() && (number == "0" || !number.starts_with(['0', '+']));
    is_number.then_some((number, rest.trim_start()))
}

/// Whether `lines` have a column that a reader of plain hex would take for bytes.
pub(crate) fn has_columns(lines: &[String]) -> bool {
    has_counter(lines) || !Layout::learn(lines, false).columns.is_empty()
}

/// Whether every line opens with a number that counts upwards, and that is unlike the bytes after it.
fn has_counter(lines: &[String]) -> bool {
    let rows = lines.iter().skip_while(|line| is_prose(line)).map(|line| counter(line));
    let Some(rows) = rows.collect::<Option<Vec<_>>>().filter(|rows| !rows.is_empty()) else { return false };
    let values = Vec::from_iter(rows.iter().filter_map(|(number, _)| number.parse::<u64>().ok()));
    let is_unlike = |&(number, rest): &(&str, &str)| {
        let width = rest.trim_start_matches('"').bytes().take_while(u8::is_ascii_alphanumeric).count();
        let is_no_byte =
            number.parse::<u8>().is_err() || (number.len() != 2 && rest.contains(char::is_alphabetic));
        is_no_byte && number.len() != width
    };
    let rises = values.is_sorted() && values.first() < values.last();
    let always_rises = values.len() >= LONG_RUN && values.is_sorted_by(|one, next| one < next);
    let is_wider = |&(number, _): &(&str, &str)| number.len() != 2;
    rows.iter().all(|(number, _)| time::unix(number).is_some())
        || (rises && rows.iter().any(is_unlike))
        || (always_rises
            && rows.iter().any(is_wider)
            && rows.iter().any(|row| row.0.len() != rows[0].0.len()))
}
