//! A project's character set.

use alloc::borrow::Cow;
use alloc::string::String;

use encoding_rs as sets;

/// The number by which a project names its character set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding(pub(crate) u8);

impl Encoding {
    /// That of a module with no project: UTF-8 where the bytes allow, and otherwise Western.
    pub(crate) const UNKNOWN: Self = Self(0);
    const UTF8: Self = Self(24);
    pub(crate) const BIG5: Self = Self(16);

    /// GB2312, KS C 5601 or Big5.
    pub(crate) fn is_double_byte(self) -> bool {
        matches!(self.0, 2 | 15 | 16)
    }

    /// The bytes of each character. A byte that starts none is one by itself.
    pub(crate) fn characters(self, mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
        core::iter::from_fn(move || {
            let length = match text {
                [] => return None,
                [0x81..=0xFF, _, ..] if self.is_double_byte() => 2,
                [0x80..=0xFF, ..] if self == Self::UTF8 => first_char(text).map_or(1, char::len_utf8),
                _ => 1,
            };
            text.split_off(..length)
        })
    }

    /// The code under which a font has one of [`Self::characters`].
    pub(crate) fn code(self, character: &[u8]) -> Option<u16> {
        match *character {
            [byte] => Some(byte.into()),
            [lead, trail] if self.is_double_byte() => Some(u16::from_be_bytes([lead, trail])),
            _ => u32::from(first_char(character)?).try_into().ok(),
        }
    }

    /// The same text in Unicode, for tools and messages.
    pub(crate) fn decode(self, text: &[u8]) -> Cow<'_, str> {
        let set = match self.0 {
            0 if str::from_utf8(text).is_ok() => sets::UTF_8,
            2 => sets::GBK,
            4 => sets::ISO_8859_2,
            5 => sets::ISO_8859_3,
            6 => sets::ISO_8859_4,
            7 => sets::ISO_8859_5,
            8 => sets::ISO_8859_6,
            9 => sets::ISO_8859_7,
            10 => sets::ISO_8859_8,
            11 => sets::WINDOWS_1254,
            12 => sets::ISO_8859_13,
            13 => sets::ISO_8859_15,
            14 | 21 => sets::WINDOWS_874,
            15 => sets::EUC_KR,
            16 => sets::BIG5,
            17 => sets::WINDOWS_1255,
            18 => sets::WINDOWS_1256,
            19 => sets::WINDOWS_1257,
            20 => sets::WINDOWS_1258,
            22 => sets::KOI8_R,
            24 => return String::from_utf8_lossy(text),
            _ => sets::WINDOWS_1252,
        };
        set.decode_without_bom_handling(text).0
    }
}

fn first_char(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn codes(encoding: u8, text: &[u8]) -> Vec<Option<u16>> {
        Encoding(encoding).characters(text).map(|character| Encoding(encoding).code(character)).collect()
    }

    #[test]
    fn a_code_is_a_byte_a_pair_or_a_code_point() {
        assert_eq!(codes(3, b"\xB0C"), [Some(0xB0), Some(0x43)]);
        assert_eq!(codes(2, b"\xB0\xA1C"), [Some(0xB0A1), Some(0x43)]);
        assert_eq!(codes(24, "°\u{F1EB}😀".as_bytes()), [Some(0xB0), Some(0xF1EB), None]);
    }
}
