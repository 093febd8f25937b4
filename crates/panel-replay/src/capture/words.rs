//! The ways to spell bytes in a word or a string.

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

/// The bytes of `AA52`, `0xAA`, `0xA`, `0xAA0x52`, `\xAA\x52`, `AAh`, `$AA`, `AA-52` or `AA:52`.
pub(crate) fn bytes(word: &str) -> Option<Vec<u8>> {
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
    if let Some(rest) = word.strip_suffix('h').or(word.strip_prefix('$')) {
        return Some(vec![one(rest)?]);
    }
    // A date or a time has no letter, and at most four parts.
    let separator = if word.contains('-') { '-' } else { ':' };
    let bytes: Vec<u8> = word.split(separator).map(one).collect::<Option<_>>()?;
    (bytes.len() > 4 || word.contains(char::is_alphabetic)).then_some(bytes)
}

/// How a file writes bytes that have no prefix.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Radix {
    #[default]
    Hex,
    /// Hex with no leading zeros, so that a word is one byte.
    Unpadded,
    Decimal,
    Binary,
}

impl Radix {
    /// The radix that reads the most. `weigh` gives how much one reads, and how much of that speaks against `usual`.
    ///
    /// Less than `evidence` against it is taken for damage.
    pub(super) fn best(usual: Self, evidence: usize, weigh: impl Fn(Self) -> (usize, usize)) -> Self {
        // The last of equals wins. Binary also reads as hex, and a few words of it may be hex.
        let candidates = [Self::Decimal, Self::Unpadded, Self::Hex, usual, Self::Binary].into_iter();
        let weights = candidates.map(|radix| (radix, weigh(radix)));
        let needed = |radix| if radix == Self::Binary { 3 * evidence } else { evidence };
        let credible = weights.filter(|&(radix, (_, against))| radix == usual || against >= needed(radix));
        credible.max_by_key(|&(_, (read, _))| read).map_or(usual, |(radix, _)| radix)
    }

    pub(super) fn bytes(self, word: &str) -> Option<Vec<u8>> {
        let is_padded = word.len() == 2 && word.starts_with('0');
        let (word, base) = match self {
            Self::Hex => return bytes(word),
            Self::Unpadded if word.len() <= 2 && !is_padded => (word, 16),
            Self::Decimal if word.len() <= 3 && !is_padded => (word, 10),
            Self::Binary => (Some(word.trim_start_matches("0b")).filter(|bits| bits.len() == 8)?, 2),
            _ => return None,
        };
        Some(vec![u8::from_str_radix(word, base).ok().filter(|_| !word.starts_with('+'))?])
    }

    /// The bytes of words with spaces between them, of which there is at least one.
    pub(super) fn all(self, text: &str) -> Option<Vec<u8>> {
        let words: Vec<_> = text.split_whitespace().map(|word| self.bytes(word)).collect::<Option<_>>()?;
        Some(words.concat()).filter(|bytes| !bytes.is_empty())
    }
}

/// What stands between the quotes that `text` opens with, and the text after them.
pub(super) fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.bytes().next().filter(|quote| b"\"'".contains(quote))?;
    let mut is_escaped = false;
    let length = text.bytes().skip(1).position(|byte| {
        let is_end = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    })?;
    Some((&text[1..=length], &text[length + 2..]))
}

/// The bytes of a string of ASCII with C's escapes. `\x` takes two digits.
pub(super) fn unescape(mut text: &[u8]) -> Option<Vec<u8>> {
    const NAMED: [(u8, u8); 8] =
        [(b'a', 7), (b'b', 8), (b't', 9), (b'n', 10), (b'v', 11), (b'f', 12), (b'r', 13), (b'e', 27)];
    let mut bytes = Vec::new();
    while !text.is_empty() {
        let (byte, length) = match *text {
            [b'\\', b'x' | b'X', high, low, ..] => (literal::byte([high, low])?, 4),
            [b'\\', b'0'..=b'7', ..] => {
                let digits =
                    text[1..].iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
                (u8::from_str_radix(str::from_utf8(&text[1..=digits]).ok()?, 8).ok()?, 1 + digits)
            }
            [b'\\', same @ (b'\\' | b'\'' | b'"'), ..] => (same, 2),
            [b'\\', name, ..] => (NAMED.iter().find(|(known, _)| *known == name)?.1, 2),
            [plain @ b' '..=b'~', ..] if plain != b'\\' => (plain, 1),
            _ => return None,
        };
        bytes.push(byte);
        text = &text[length..];
    }
    Some(bytes)
}

/// A word as a message shows it.
pub(super) fn shown(word: &str) -> String {
    literal::shown(word.as_bytes(), Charset::Utf8)
}
