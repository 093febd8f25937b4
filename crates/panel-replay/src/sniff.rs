//! Tells a file's format and encoding from its first bytes.
//!
//! "Is it valid text?" does not settle the format: many frames hold no control character, and a
//! damaged transcript does. In doubt a file is a transcript, since that mistake is reported.

use std::borrow::Cow;
use std::iter;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use panel_core::dialect::Signature;

use crate::capture::lines::Lines;
use crate::capture::{dump, saleae, sigrok, source, terminal};
use crate::frames::{self, SIGNATURES};
use crate::transcript::has_verb;
use crate::{Format, Hex};

/// How many lines are looked at to tell one kind of text from another.
const OPENING_LINES: usize = 64;

/// How a text file is encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charset {
    /// UTF-8, as far as the sample goes.
    Utf8,
    /// UTF-16 in this byte order.
    Utf16(&'static Encoding),
    /// Neither, which leaves GBK.
    Legacy,
}

pub(crate) fn charset(sample: &[u8]) -> Charset {
    // Without a mark, UTF-16 shows in its ASCII: a zero beside each character.
    let is_mostly_ascii = |read: fn([u8; 2]) -> u16| {
        let units = sample.as_chunks().0;
        let ascii = units.iter().filter(|&&unit| matches!(read(unit), 0x0A | 0x0D | 0x20..=0x7E)).count();
        ascii * 2 > units.len()
    };
    match sample {
        [0xFF, 0xFE, ..] => Charset::Utf16(UTF_16LE),
        [0xFE, 0xFF, ..] => Charset::Utf16(UTF_16BE),
        _ if is_mostly_ascii(u16::from_le_bytes) => Charset::Utf16(UTF_16LE),
        _ if is_mostly_ascii(u16::from_be_bytes) => Charset::Utf16(UTF_16BE),
        _ if is_utf8(sample) => Charset::Utf8,
        _ => Charset::Legacy,
    }
}

/// `sample` in UTF-8 or GBK, with no byte-order mark.
fn narrow(sample: &[u8]) -> Cow<'_, [u8]> {
    match charset(sample) {
        Charset::Utf16(encoding) => {
            encoding.decode_with_bom_removal(sample).0.into_owned().into_bytes().into()
        }
        _ => sample.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(sample).into(),
    }
}

/// The first lines that are neither blank nor remarks.
pub(crate) fn opening(sample: &[u8]) -> Vec<String> {
    let text = narrow(sample);
    let mut lines = Lines::new(Box::new(&*text));
    iter::from_fn(|| lines.next().ok()?).take(OPENING_LINES).collect()
}

pub(crate) fn format(sample: &[u8]) -> Format {
    let text = narrow(sample);
    let code = without_comments_and_strings(&text);
    let lines = opening(sample);
    let first = lines.first().map_or("", String::as_str);
    let is_clean = !text.iter().any(|&byte| is_control(byte)) && code.is_ascii();
    let is_prose = !sample.iter().any(|&byte| is_control(byte)) && str::from_utf8(sample).is_ok();
    let is_text =
        opens_with_hex(&code) || (!frames::are_in(sample) && (is_clean || is_prose || holds_hex(&text)));
    // In a comment or an array, what looks like a time or an arrow is neither.
    let is_log = lines
        .iter()
        .take_while(|line| !line.contains(['{', '"']) && !line.contains("/*"))
        .any(|line| terminal::is_headed(line));
    let has_verbs = lines.iter().any(|line| has_verb(line));
    if saleae::is_heading(first) {
        Format::Saleae
    } else if sigrok::is_annotation(first) {
        Format::Sigrok
    } else if terminal::is_fully_headed(first) || (is_text && is_log && !has_verbs) {
        Format::Log
    } else if !is_text {
        Format::Raw
    } else if dump::opens(&lines) {
        Format::Dump
    } else if source::opens(first, &code) && !has_verbs {
        Format::Hex
    } else {
        Format::Transcript
    }
}

/// Whether `sample` is UTF-8, allowing for a character cut off by its end.
fn is_utf8(sample: &[u8]) -> bool {
    str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none())
}

fn is_control(byte: u8) -> bool {
    byte.is_ascii_control() && !byte.is_ascii_whitespace()
}

fn without_comments_and_strings(text: &[u8]) -> Vec<u8> {
    let mut opener = None;
    let mut code = Vec::new();
    for &byte in text {
        match (opener, byte) {
            (_, b'\n' | b'\r') | (Some(b'"'), b'"') => opener = None,
            (None, b'"' | b'#') => opener = Some(byte),
            (None, _) => code.push(byte),
            (Some(_), _) => {}
        }
    }
    code
}

/// Whether the file starts with as many hex digits as the shortest frame has.
fn opens_with_hex(code: &[u8]) -> bool {
    const DIGITS: usize = 12;
    let opening: Vec<u8> =
        code.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(DIGITS).collect();
    opening.len() == DIGITS && opening.iter().all(u8::is_ascii_hexdigit)
}

/// Whether a frame's tail, a dump's first offset, or any four bytes with spaces or prefixes are spelt out somewhere.
fn holds_hex(text: &[u8]) -> bool {
    // NULs are what is left of a wider encoding.
    let text: Vec<u8> = text.iter().copied().filter(|&byte| byte != 0).collect();
    let prefixed = text
        .windows(4)
        .filter(|window| {
            matches!(window, [b'0' | b'\\', b'x' | b'X', digits @ ..] if digits.iter().all(u8::is_ascii_hexdigit))
        })
        .count();
    // Noise spells a prefixed byte now and then, but not this often.
    if (prefixed >= 4 && prefixed * 1024 > text.len()) || text.starts_with(b"0000000") {
        return true;
    }
    let is_spaced_hex = |window: &[u8]| {
        window.iter().enumerate().all(|(at, &byte)| {
            if at % 3 == 2 { matches!(byte, b' ' | b',') } else { byte.is_ascii_hexdigit() }
        })
    };
    let spells_tail = |signature: &Signature| {
        let hex = Hex(signature.tail).to_string().replace(' ', "");
        !hex.is_empty() && text.windows(hex.len()).any(|window| window.eq_ignore_ascii_case(hex.as_bytes()))
    };
    text.windows("00 00 00 00".len()).any(is_spaced_hex) || SIGNATURES.iter().any(spells_tail)
}
