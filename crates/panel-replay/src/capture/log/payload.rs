//! The bytes that end a line of a log: numbers or strings, and perhaps the same again as text.

use super::heading::skip_byte_count;
use super::layout::Layout;
use crate::capture::words::{self, Radix};

/// The most words of a text column that may look like bytes.
const MAX_WORDS_IN_TEXT: usize = 32;
/// SSCOM ends what it sends with a box.
const SEPARATORS: [char; 5] = [' ', '\t', ',', ';', '□'];
const CLOSERS: [char; 4] = [']', '}', ')', '>'];

/// One of the words that spell the bytes.
#[derive(Clone, Copy)]
pub(super) struct Word {
    /// How many bytes it spells.
    pub(super) length: usize,
    /// Its value, if it also reads as a decimal number.
    pub(super) number: Option<u64>,
    /// Whether a comma, a semicolon, a tab or a quote follows it.
    pub(super) ends_field: bool,
}

#[derive(Clone, Default)]
pub(super) struct Payload {
    pub(super) bytes: Vec<u8>,
    pub(super) words: Vec<Word>,
    /// How strongly its words speak against plain hex.
    pub(super) evidence: usize,
    pub(super) has_text_column: bool,
}

impl Payload {
    /// What `text` spells, if all of it is bytes. `is_marked` is whether the line has a time or a direction.
    pub(super) fn of(text: &str, layout: &Layout, is_marked: bool) -> Option<Self> {
        // The line ends of an unmarked log could be bytes, if it shows some bytes as characters.
        let mixed = || codes_among_characters(text).filter(|_| is_marked || layout.is_one_line);
        (strings(text, layout).or_else(|| numbers(text, layout, is_marked)))
            .or_else(|| Some(Self { bytes: mixed()?, ..Self::default() }))
            .filter(|payload| !payload.bytes.is_empty())
    }

    fn push(&mut self, word: &str, radix: Radix, ends_field: bool) -> Option<()> {
        let bytes = radix.bytes(word)?;
        self.words.push(Word { length: bytes.len(), number: word.parse().ok(), ends_field });
        self.bytes.extend(bytes);
        // A typing slip may leave a word or two of one digit, and seldom a lone zero.
        self.evidence += match word.len() {
            1 if word == "0" => 3,
            1 => 1,
            3 => 2,
            _ => 2 * usize::from(radix == Radix::Binary),
        };
        Some(())
    }
}

/// Whether `text` adds nothing: closing brackets, a count of bytes, or a comment.
fn is_end(text: &str) -> bool {
    let trim = |text| {
        str::trim_start_matches(text, |c: char| {
            c.is_whitespace() || SEPARATORS.contains(&c) || CLOSERS.contains(&c)
        })
    };
    let text = trim(text);
    let text = skip_byte_count(text.trim_start_matches(['(', '['])).map_or(text, trim);
    text.is_empty() || text.starts_with('#') || text.starts_with("//")
}

/// One string or a list of them. They hold escapes and characters, or else numbers.
fn strings(mut text: &str, layout: &Layout) -> Option<Payload> {
    let mut payload = Payload::default();
    loop {
        let (inner, rest) = words::quoted(text.strip_prefix('b').unwrap_or(text))?;
        if layout.has_escapes {
            payload.bytes.extend(words::unescape(inner.as_bytes())?);
        } else {
            let mut words = inner.split(SEPARATORS).filter(|word| !word.is_empty()).peekable();
            while let Some(word) = words.next() {
                payload.push(word, layout.radix, words.peek().is_none())?;
            }
        }
        if is_end(rest) {
            return Some(payload);
        }
        text = rest.trim_start_matches(SEPARATORS);
    }
}

fn numbers(text: &str, layout: &Layout, is_marked: bool) -> Option<Payload> {
    let mut payload = Payload::default();
    // After each word: how many bytes there are, and the rest of the line.
    let mut ends = Vec::new();
    let mut rest = text;
    loop {
        let after = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "\\:-$".contains(c));
        let word = &rest[..rest.len() - after.len()];
        if payload.push(word, layout.radix, after.starts_with([',', ';', '\t'])).is_none() {
            break;
        }
        // A number alone in brackets is a length or a time.
        let is_bracketed_number =
            after.starts_with(CLOSERS) && word.bytes().all(|byte| byte.is_ascii_digit());
        let may_be_byte = layout.radix == Radix::Decimal || (!is_marked && word.len() == 2);
        if ends.is_empty() && is_bracketed_number && !may_be_byte && is_end(after) {
            return None;
        }
        ends.push((payload.bytes.len(), after));
        rest = after.trim_start_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
        // Each byte may have brackets of its own.
        if let Some(next) = rest.strip_prefix(CLOSERS) {
            rest = next.trim_start_matches(SEPARATORS).strip_prefix(['[', '{', '(', '<']).unwrap_or(rest);
        }
    }
    let is_whole = is_end(ends.last()?.1);
    let is_column = |&(_, &(count, rest)): &(usize, &(usize, &str))| {
        let is_set_apart = rest.starts_with("  ") || rest.starts_with('\t');
        (!is_whole || (layout.has_text_column && is_set_apart))
            && rest.starts_with(char::is_whitespace)
            && shows(rest.trim(), &payload.bytes[..count])
    };
    match ends.iter().enumerate().rev().take(MAX_WORDS_IN_TEXT).find(is_column) {
        Some((last, &(count, _))) => {
            payload.words.truncate(last + 1);
            payload.bytes.truncate(count);
            Some(Payload { has_text_column: true, ..payload })
        }
        None => is_whole.then_some(payload),
    }
}

/// Whether `column` is `bytes` as text, bare or in a frame.
///
/// Tools differ in what they show for spaces and unprintable bytes, so only the other characters are compared.
fn shows(column: &str, bytes: &[u8]) -> bool {
    let is_telling = |byte: &u8| byte.is_ascii_graphic() && *byte != b'.';
    let matches = |column: &str| {
        let mut expected = bytes.iter().copied().filter(is_telling);
        let mut shown = column.bytes().filter(is_telling);
        // Read in the wrong encoding, a high byte swallows the character after it.
        if column.is_ascii() { shown.eq(expected) } else { shown.all(|byte| expected.any(|it| it == byte)) }
    };
    let opened = column.strip_prefix(['|', '>', '(', '[', '"', '\'', ';', '-']);
    let framed = opened.and_then(|inner| inner.strip_suffix(['|', '<', ')', ']', '"', '\'']));
    // As in `0x0d ([CR])`.
    let names_control = matches!(bytes, [byte] if !byte.is_ascii_graphic()) && column.starts_with("([");
    // Spaces are trimmed from its ends, and high bytes may have been read as one character.
    let least = bytes.iter().filter(|&&byte| byte != b' ' && (byte.is_ascii() || column.is_ascii())).count();
    let fits = (least.max(1)..=bytes.len() + bytes.len() / 8 + 4).contains(&column.chars().count());
    names_control || (fits && [Some(column), opened, framed].into_iter().flatten().any(matches))
}

/// Text in which only the unprintable bytes are in hex, as in `[aa][00][cc]3[c3]<` or `{AA}{00}`.
fn codes_among_characters(text: &str) -> Option<Vec<u8>> {
    let close = match text.bytes().next()? {
        b'[' => b']',
        b'{' => b'}',
        _ => return None,
    };
    let open = text.as_bytes()[0];
    let (mut bytes, mut codes, mut has_characters) = (Vec::new(), 0, false);
    let mut rest = text.as_bytes();
    while let [first, after @ ..] = rest {
        rest = match after {
            [high, low, last, after @ ..] if *first == open && *last == close => {
                bytes.push(crate::transcript::literal::byte([*high, *low])?);
                codes += 1;
                after
            }
            // A stray bracket is more likely damage than a byte.
            _ if [open, close].contains(first) || !(b' '..=b'~').contains(first) => return None,
            _ => {
                bytes.push(*first);
                has_characters |= !SEPARATORS.contains(&char::from(*first));
                after
            }
        };
    }
    (codes >= 3 && has_characters).then_some(bytes)
}
