//! The values that a logic analyser's UART decoder lists, in whichever radix it was set to.

use super::entry::{Entry, Flaw};
use super::words::{self, Radix};

/// Whether `text` tells of the wire, and is no value. `Some(None)` is a bit that carries no data.
pub(super) fn remark(text: &str) -> Option<Option<Flaw>> {
    match text {
        "Start bit" | "Stop bit" | "Parity bit" => Some(None),
        "Frame error" => Some(Some(Flaw::Wire("framing error".into()))),
        "Parity error" | "Break condition" => Some(Some(Flaw::Wire(text.to_lowercase()))),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cells {
    Numbers(Radix),
    /// Characters, so that `5` is the byte 35. Other bytes are like `'170'`, `[AA]` or `\xAA`.
    Characters,
}

impl Cells {
    /// The way to read `values`. It is `usual` unless several of them show another.
    pub(super) fn learn(values: &[&str], usual: Radix) -> Self {
        let is_escaped = |value: &&str| {
            matches!(value.as_bytes(), [b'\'', _, .., b'\''] | [b'[', _, _, b']'] | [b'\\', b'x', _, _])
        };
        if values.iter().any(is_escaped) {
            return Self::Characters;
        }
        let reads = |radix, value: &str| Self::Numbers(radix).bytes(value).is_some();
        Self::Numbers(Radix::best(usual, 2, |radix| {
            let read = || values.iter().filter(move |value| reads(radix, value));
            (read().count(), read().filter(|value| radix == Radix::Binary || !reads(usual, value)).count())
        }))
    }

    /// An entry with the bytes of `value`, or with what it tells of the wire.
    pub(super) fn entry(self, value: &str) -> Option<Entry> {
        Some(match remark(value) {
            Some(flaw) => Entry { flaw, ..Entry::default() },
            None => Entry { bytes: self.bytes(value)?, ..Entry::default() },
        })
    }

    fn bytes(self, value: &str) -> Option<Vec<u8>> {
        // Logic 1 can give each value twice, as in `5 (0x35)`.
        let value =
            value.strip_suffix(')').and_then(|value| value.rsplit_once('(')).map_or(value, |(_, hex)| hex);
        let byte = match (value.as_bytes(), self) {
            // More than two digits are more than eight bits.
            ([b'0' | b'\\', b'x' | b'X', ..], _) if !value.contains(' ') => {
                return words::bytes(value).filter(|bytes| bytes.len() == 1);
            }
            ([b'0', b'b', ..], _) if self != Self::Numbers(Radix::Hex) => {
                u8::from_str_radix(&value[2..].replace(' ', ""), 2).ok()?
            }
            (_, Self::Numbers(radix)) => return radix.all(value),
            (b"COMMA", _) => b',',
            (b"' '", _) => b' ',
            ([b'\\', _], _) => return words::unescape(value.as_bytes()),
            ([b'\'', .., b'\''], _) if value.len() > 1 => value.trim_matches('\'').parse().ok()?,
            ([b'[', _, _, b']'], _) => return words::digits(&value[1..3]),
            (&[character], _) => character,
            _ => return None,
        };
        Some(vec![byte])
    }
}
