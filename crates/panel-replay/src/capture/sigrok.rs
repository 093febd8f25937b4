//! Reads what `sigrok-cli -P uart` prints: `uart-1: AA`, after sample numbers or not.

use super::traffic::{Entry, Parser, Side};
use super::words::{self, shown};

/// The decoder's name, and its annotation.
fn split(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-' || c == ' ');
    let (decoder, annotation) = line.split_once(':')?;
    let instance = decoder.strip_prefix("uart")?;
    (instance.is_empty() || instance.strip_prefix('-')?.parse::<u8>().is_ok())
        .then_some((decoder, annotation.trim()))
}

pub(crate) fn is_annotation(line: &str) -> bool {
    split(line).is_some()
}

#[derive(Default)]
pub(crate) struct Sigrok {
    /// Whether single bits are listed too, so that `0` and `1` are not characters.
    has_bits: bool,
}

impl Parser for Sigrok {
    fn parse(&mut self, line: &str) -> Result<Option<Entry>, String> {
        let not_a_byte = |text| {
            format!(
                "{} is not a byte from the uart decoder; run sigrok-cli with -P uart:format=hex -A uart=rx-data:rx-warning",
                shown(text)
            )
        };
        let (decoder, annotation) = split(line).ok_or_else(|| not_a_byte(line))?;
        let (wire, text) = match annotation.split_once(": ") {
            Some((class, text)) => (class.split('-').next().unwrap_or(class), text),
            None => ("", annotation),
        };
        let mut entry = Entry {
            side: Side::Named(format!("{decoder} {wire}").trim_end().to_owned()),
            ..Entry::default()
        };
        match text.trim_matches('"') {
            "Start bit" | "Stop bit" | "Parity bit" => self.has_bits = true,
            "0" | "1" if self.has_bits => {}
            "Frame error" => entry.fault = Some("framing error".into()),
            text @ ("Parity error" | "Break condition") => entry.fault = Some(text.to_lowercase()),
            text => {
                entry.bytes =
                    words::digits(text).filter(|bytes| bytes.len() == 1).ok_or_else(|| not_a_byte(text))?
            }
        }
        Ok(Some(entry))
    }
}
