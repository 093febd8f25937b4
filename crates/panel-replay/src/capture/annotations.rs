//! Reads what sigrok's UART decoder says, one annotation a line: `uart-1: AA` from `sigrok-cli`, or
//! `5009-5078 UART: RX: AA` from PulseView.

use super::cells::{self, Cells};
use super::entry::{Direction, Entry, Parser, Side};
use super::words::{Radix, shown};

/// Rows that repeat the bytes in another form.
const REPEATS: [&str; 3] = ["bit", "packet", "dump"];

struct Annotation<'a> {
    decoder: &'a str,
    /// The row or class, such as `RX bits` or `rx-data`, if it is printed.
    class: &'a str,
    text: &'a str,
}

impl<'a> Annotation<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let line = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-' || c == ' ');
        let (decoder, rest) = line.split_once(':')?;
        let instance = decoder.strip_prefix("uart").or(decoder.strip_prefix("UART"))?;
        if !instance.is_empty() && instance.strip_prefix(['-', ' '])?.parse::<u8>().is_err() {
            return None;
        }
        let rest = rest.trim();
        let (class, text) = rest.split_once(':').filter(|(class, _)| class.len() > 1).unwrap_or(("", rest));
        // A space has been trimmed from the end of its line.
        let text = Some(text.trim()).filter(|text| !text.is_empty()).unwrap_or(" ");
        let quoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        Some(Self { decoder, class, text: quoted.unwrap_or(text) })
    }

    fn is_repeat(&self) -> bool {
        REPEATS.iter().any(|word| self.class.contains(word))
    }

    fn may_be_bit(&self) -> bool {
        self.class.is_empty() && matches!(self.text, "0" | "1")
    }
}

/// Whether a file that opens with `lines` is of these. A log may have the same label, and then several bytes a line.
pub(crate) fn opens(lines: &[String]) -> bool {
    let is_one =
        |it: &Annotation<'_>| it.text.len() <= 8 || it.is_repeat() || cells::remark(it.text).is_some();
    lines.first().is_some_and(|line| Annotation::of(line).is_some())
        && lines
            .iter()
            .filter_map(|line| Annotation::of(line))
            .all(|it| is_one(&it) && !it.text.contains("  "))
}

pub(crate) struct Annotations {
    cells: Cells,
    /// Whether the bits of each byte are listed among the bytes.
    has_bits: bool,
    /// How many of those are still to come before the next byte.
    bits_left: u8,
}

impl Annotations {
    pub(crate) fn new(opening: &[String]) -> Self {
        let all = Vec::from_iter(opening.iter().filter_map(|line| Annotation::of(line)));
        let values =
            Vec::from_iter(all.iter().filter(|it| !it.is_repeat() && !it.may_be_bit()).map(|it| it.text));
        let has_bits = all
            .windows(3)
            .any(|it| it[0].text == "Start bit" && it[1].may_be_bit() && it[2].text != "Stop bit");
        Self { cells: Cells::learn(&values, Radix::Hex), has_bits, bits_left: 0 }
    }
}

impl Parser for Annotations {
    fn parse(&mut self, line: &str, _: bool, entries: &mut Vec<Entry>) -> Result<(), String> {
        let not_a_byte = |text| {
            format!(
                "{} is not a byte from the uart decoder; run sigrok-cli with -P uart:format=hex -A uart=rx-data",
                shown(text)
            )
        };
        let annotation = Annotation::of(line).ok_or_else(|| not_a_byte(line))?;
        let is_bit = self.bits_left > 0 || self.cells == Cells::Numbers(Radix::Hex);
        if annotation.is_repeat() || (self.has_bits && is_bit && annotation.may_be_bit()) {
            self.bits_left = self.bits_left.saturating_sub(1);
            return Ok(());
        }
        let Annotation { decoder, class, text } = annotation;
        if text == "Start bit" {
            self.bits_left = 8;
        }
        let entry =
            self.cells.entry(text).filter(|entry| entry.bytes.len() <= 1).ok_or_else(|| not_a_byte(text))?;
        // The decoder's RX and TX are only its names for two wires, so each is in the name too.
        let wire = class.split(['-', ' ']).next().unwrap_or(class);
        let side =
            Side { direction: Direction::of(wire), name: format!("{decoder} {wire}").trim_end().to_owned() };
        if !entry.bytes.is_empty() || entry.flaw.is_some() {
            entries.push(Entry { side, ..entry });
        }
        Ok(())
    }
}
