//! Tells a file's format and encoding from its first bytes.
//!
//! "Is it valid text?" does not settle the format: many frames hold no control character, and a
//! damaged transcript does. In doubt a file is a transcript, since that mistake is reported. `choice` tries the guess.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use panel_core::dialect::Signature;

use crate::capture::lines::Lines;
use crate::capture::{annotations, calls, dump, log, source, table};
use crate::frames::{self, SIGNATURES};
use crate::transcript::has_verb;
use crate::{Format, Hex};

/// How much of a file is looked at to tell its format and encoding.
const SAMPLE_BYTES: usize = 64 * 1024;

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

/// The opening of a file.
pub(crate) struct Sample {
    pub(crate) bytes: Vec<u8>,
    pub(crate) charset: Charset,
    /// The same in UTF-8 or GBK, with no byte-order mark, and with no word or line cut off by its end.
    pub(crate) text: Vec<u8>,
    /// The lines of that which are neither blank nor comments.
    pub(crate) lines: Vec<String>,
    indented_lines: usize,
    /// The number of the last of them in the file.
    last_line: u64,
}

impl Sample {
    pub(crate) fn read(input: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        input.take(SAMPLE_BYTES as u64).read_to_end(&mut bytes)?;
        let charset = charset(&bytes);
        let mut text = match charset {
            Charset::Utf16(encoding) => encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes(),
            _ => bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes).to_vec(),
        };
        if bytes.len() == SAMPLE_BYTES {
            let last = |ends: &[u8]| text.iter().rposition(|byte| ends.contains(byte));
            let end = last(b"\r\n").filter(|&end| end > text.len() / 2).or_else(|| last(b" ,]}"));
            text.truncate(end.map_or(text.len(), |end| end + 1));
        }
        let (mut lines, mut indented_lines, mut last_line) = (Vec::new(), 0, 0);
        let mut reader = Lines::new(Box::new(&text[..]));
        while let Ok(Some(line)) = reader.next() {
            lines.push(line);
            indented_lines += usize::from(reader.is_indented());
            last_line = reader.number();
        }
        drop(reader);
        Ok(Self { bytes, charset, text, lines, indented_lines, last_line })
    }

    /// Whether it is all of the file.
    pub(crate) fn is_whole(&self) -> bool {
        self.bytes.len() < SAMPLE_BYTES
    }

    /// Whether the file goes on after `line`, and the sample does not.
    pub(crate) fn is_cut_at(&self, line: u64) -> bool {
        !self.is_whole() && line >= self.last_line
    }

    pub(crate) fn opening(&self) -> &[String] {
        &self.lines[..self.lines.len().min(OPENING_LINES)]
    }

    pub(crate) fn has_verbs(&self) -> bool {
        self.opening().iter().any(|line| has_verb(line))
    }

    /// Whether some lines are indented and some are not.
    pub(crate) fn has_two_margins(&self) -> bool {
        (1..self.lines.len()).contains(&self.indented_lines)
    }

    /// The format that it looks like.
    pub(crate) fn guess(&self) -> Format {
        let Self { bytes, text, .. } = self;
        let code = without_comments_and_strings(text);
        let lines = self.opening();
        let first = lines.first().map_or("", String::as_str);
        let is_clean = !text.iter().any(|&byte| is_control(byte)) && code.is_ascii();
        let is_prose = !bytes.iter().any(|&byte| is_control(byte)) && str::from_utf8(bytes).is_ok();
        let is_text =
            opens_with_hex(&code) || (!frames::are_in(bytes) && (is_clean || is_prose || holds_hex(text)));
        // In a comment or an array, what looks like a time or an arrow is neither.
        let mut outside = lines.iter().take_while(|line| !line.contains(['{', '"']) && !line.contains("/*"));
        let is_log = outside.any(|line| log::is_headed(line))
            || log::opens_with_quoted_field(first)
            || calls::opens(&self.lines);
        if table::opens(lines) {
            Format::Saleae
        } else if annotations::opens(lines) {
            Format::Sigrok
        } else if log::is_fully_headed(first) || (is_text && is_log && !self.has_verbs()) {
            Format::Log
        } else if !is_text {
            Format::Raw
        } else if dump::opens(lines) {
            Format::Dump
        } else if source::opens(first, &code) && !self.has_verbs() {
            Format::Hex
        } else {
            Format::Transcript
        }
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
