//! Words that a protocol adds to a diagnostic.

use core::fmt::{self, Write};

const CAPACITY: usize = 126;
const ELLIPSIS: char = '…';

/// A short line of printable text. It is held in place, so that a diagnostic stays `Copy`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Detail {
    bytes: [u8; CAPACITY],
    length: u8,
}

impl Detail {
    pub(crate) const NONE: Self = Self { bytes: [0; CAPACITY], length: 0 };

    /// What does not fit is cut off.
    pub(crate) fn new(words: fmt::Arguments<'_>) -> Self {
        let mut detail = Self::NONE;
        if detail.write_fmt(words).is_err() {
            detail.push(ELLIPSIS);
        }
        detail
    }

    pub(crate) fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length.into()]).unwrap_or_default()
    }

    fn push(&mut self, character: char) {
        self.length += character.encode_utf8(&mut self.bytes[self.length.into()..]).len() as u8;
    }
}

impl Write for Detail {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // The words may quote the host, whose control codes must not reach a terminal.
        for character in
            text.chars().map(|other| if other.is_control() { char::REPLACEMENT_CHARACTER } else { other })
        {
            if usize::from(self.length) + character.len_utf8() + ELLIPSIS.len_utf8() > CAPACITY {
                return Err(fmt::Error);
            }
            self.push(character);
        }
        Ok(())
    }
}

impl fmt::Debug for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_words_are_cut_and_control_codes_replaced() {
        assert_eq!(Detail::new(format_args!("a\x1B{}", 7)).as_str(), "a\u{FFFD}7");
        assert_eq!(Detail::new(format_args!("{}", "温".repeat(50))).as_str(), "温".repeat(41) + "…");
    }
}
