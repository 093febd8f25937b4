//! The values of words and strings.

use std::borrow::Cow;

use encoding_rs::GBK;

use crate::sniff::Charset;

/// The most characters of a word that a message repeats.
const MAX_SHOWN: usize = 24;

/// The pairs of digits in a word such as `AA`, `0xAA` or `CC33C33C`, unless one is left over.
pub(super) fn pairs(word: &[u8]) -> Option<&[[u8; 2]]> {
    let digits = match word {
        [b'0', b'x' | b'X', digits @ ..] if !digits.is_empty() => digits,
        _ => word,
    };
    let (pairs, odd) = digits.as_chunks();
    odd.is_empty().then_some(pairs)
}

/// The byte that two hex digits spell.
pub(crate) fn byte([high, low]: [u8; 2]) -> Option<u8> {
    Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8)
}

/// The characters of a word or string.
pub(super) fn decode(text: &[u8], charset: Charset) -> Option<Cow<'_, str>> {
    match str::from_utf8(text) {
        // Some GBK pairs also read as two-byte UTF-8, which is never Chinese.
        Ok(text) if charset != Charset::Legacy || text.chars().any(|c| c.len_utf8() > 2) => Some(text.into()),
        _ => GBK.decode_without_bom_handling_and_without_replacement(text),
    }
}

/// The GBK bytes of a string, or why it has none.
pub(super) fn gbk(text: &[u8], charset: Charset) -> Result<Vec<u8>, String> {
    let text = decode(text, charset).ok_or("a string is neither UTF-8 nor GBK; save the file as UTF-8")?;
    // The web's GBK puts the euro at 80, which no module knows.
    match text.chars().find(|&c| c == '€' || GBK.encode(c.encode_utf8(&mut [0; 4])).2) {
        Some(missing) => Err(format!(
            "GBK has no {missing:?} (U+{:04X}); write the bytes in hex, or if this file is GBK, save it as UTF-8",
            u32::from(missing)
        )),
        None => Ok(GBK.encode(&text).0.into_owned()),
    }
}

/// A word as a message shows it: short, quoted, and with control characters escaped.
pub(crate) fn shown(word: &[u8], charset: Charset) -> String {
    let text = decode(word, charset).unwrap_or_else(|| String::from_utf8_lossy(word));
    match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
