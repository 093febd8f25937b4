//! Numbered lines of UTF-8 or GBK, whatever ends them.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::GBK;

use crate::ReadError;

/// The longest line: room for a whole picture in hex.
const MAX_LINE_BYTES: usize = 16 << 20;

pub(crate) struct Lines<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    number: u64,
    has_skipped_blank: bool,
    is_indented: bool,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(input: Box<dyn Read + 'a>) -> Self {
        Self { input: BufReader::new(input), number: 0, has_skipped_blank: false, is_indented: false }
    }

    /// The number of the last line.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Whether the last line began with a blank.
    pub(crate) fn is_indented(&self) -> bool {
        self.is_indented
    }

    pub(super) fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::Syntax { line: self.number, message: message.into() }
    }

    /// The next line that is neither blank nor a comment, trimmed and without colours.
    pub(crate) fn next(&mut self) -> Result<Option<String>, ReadError> {
        while let Some(bytes) = self.bytes()? {
            let text = match str::from_utf8(&bytes) {
                Ok(text) => text.into(),
                Err(_) => GBK.decode_without_bom_handling(&bytes).0,
            };
            let text = without_escapes(text);
            self.is_indented = text.starts_with([' ', '\t']);
            let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\x1A'));
            if !text.is_empty() && !is_comment(text) {
                return Ok(Some(text.replace('\u{A0}', " ")));
            }
        }
        Ok(None)
    }

    fn bytes(&mut self) -> Result<Option<Vec<u8>>, ReadError> {
        if self.input.fill_buf()?.is_empty() {
            return Ok(None);
        }
        self.number += 1 + u64::from(self.has_skipped_blank);
        let mut line = Vec::new();
        loop {
            let ahead = self.input.fill_buf()?;
            let length = ahead.iter().take_while(|&&byte| !matches!(byte, b'\r' | b'\n')).count();
            if length == 0 {
                break;
            }
            line.extend_from_slice(&ahead[..length]);
            self.input.consume(length);
            if line.len() > MAX_LINE_BYTES {
                return Err(self.error(format!("the line is over {MAX_LINE_BYTES} bytes long; split it")));
            }
        }
        // CR CR LF is one line end, which Windows has converted twice.
        let is_doubled = self.skip(b'\r')? && self.skip(b'\r')?;
        let has_feed = self.skip(b'\n')?;
        self.has_skipped_blank = is_doubled && !has_feed;
        Ok(Some(line))
    }

    fn skip(&mut self, byte: u8) -> io::Result<bool> {
        let is_next = self.input.fill_buf()?.first() == Some(&byte);
        self.input.consume(is_next.into());
        Ok(is_next)
    }
}

/// `text` without the sequences that set a terminal's colours.
fn without_escapes(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains("\x1B[") {
        return text;
    }
    let mut parts = text.split("\x1B[");
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| {
        let part = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        part.strip_prefix(['m', 'K']).unwrap_or(part)
    });
    [first].into_iter().chain(rest).collect::<String>().into()
}

/// A comment, a shell's prompt, the banner of PuTTY or miniterm, or Excel's hint.
fn is_comment(line: &str) -> bool {
    // A spreadsheet's #N/A in a row's first cell is damage, and skipping it would lose a byte.
    let is_cell = line.split_once([',', ';', '\t']).is_some_and(|(cell, _)| {
        cell.chars().all(|c| c.is_ascii_uppercase() || "#/0!?".contains(c)) && cell.len() > 1
    });
    !is_cell && ["#", "//", "$ ", "=~=~", "--- ", "sep="].iter().any(|opener| line.starts_with(opener))
}
