//! The ways to spell bytes in one word.

use crate::sniff::Charset;
use crate::transcript::literal;

/// The bytes of plain hex digits, two for each.
pub(super) fn digits(word: &str) -> Option<Vec<u8>> {
    let (pairs, odd) = word.as_bytes().as_chunks();
    if pairs.is_empty() || !odd.is_empty() {
        return None;
    }
    pairs.iter().copied().map(literal::byte).collect()
}

/// The bytes of `AA52`, `0xAA`, `0xA`, `0xAA0x52`, `\xAA\x52`, `AAh`, `AA-52` or `AA:52`.
pub(super) fn bytes(word: &str) -> Option<Vec<u8>> {
    if let Some(bytes) = digits(word) {
        return Some(bytes);
    }
    let word = word.to_ascii_lowercase();
    let one = |part: &str| literal::byte(part.as_bytes().try_into().ok()?);
    for prefix in ["0x", "\\x"] {
        match word.strip_prefix(prefix) {
            Some(rest) if rest.len() == 1 => return Some(vec![one(&format!("0{rest}"))?]),
            Some(rest) => {
                return digits(rest).or_else(|| rest.split(prefix).map(one).collect());
            }
            None => {}
        }
    }
    if let Some(rest) = word.strip_suffix('h') {
        return Some(vec![one(rest)?]);
    }
    // A date or a time has no letter, and at most four parts.
    let separator = if word.contains('-') { '-' } else { ':' };
    let bytes: Vec<u8> = word.split(separator).map(one).collect::<Option<_>>()?;
    (bytes.len() > 4 || word.contains(char::is_alphabetic)).then_some(bytes)
}

/// A word as a message shows it.
pub(super) fn shown(word: &str) -> String {
    literal::shown(word.as_bytes(), Charset::Utf8)
}
