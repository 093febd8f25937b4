//! Splits a transcript into words, strings and line ends, holding only one at a time.
//!
//! It works on bytes: in both UTF-8 and GBK, quotes, `#` and line ends are never part of a character.

use std::io::{self, Read};

use crate::ReadError;
use crate::input::CHUNK_BYTES;

/// The longest quoted string. No frame comes near it.
const MAX_STRING_BYTES: usize = 64 * 1024;

/// Blanks that come with text pasted from a manual, or with files joined together.
const WIDE_BLANKS: [&str; 5] = ["\u{A0}", "\u{202F}", "\u{3000}", "\u{200B}", "\u{FEFF}"];

/// The longest sequence that must be seen whole.
const LOOKAHEAD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A run of visible characters. A very long one comes in pieces of even length.
    Word,
    /// What stood between quotes.
    String,
    LineEnd,
    FileEnd,
}

pub(super) struct Lexer<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    at: usize,
    line: u64,
    line_has_ended: bool,
    text: Vec<u8>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(input: Box<dyn Read + 'a>) -> Self {
        Self { input, buffer: Vec::new(), at: 0, line: 1, line_has_ended: false, text: Vec::new() }
    }

    /// The line of the last token.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// The bytes of the last word or string.
    pub(super) fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::Syntax { line: self.line, message: message.into() }
    }

    pub(super) fn next(&mut self) -> Result<Token, ReadError> {
        self.line += u64::from(std::mem::take(&mut self.line_has_ended));
        self.text.clear();
        loop {
            match self.ahead()? {
                [] => return Ok(Token::FileEnd),
                [b'\r', b'\r', b'\n', ..] => return Ok(self.end_line(3)),
                [b'\r', b'\n', ..] => return Ok(self.end_line(2)),
                [b'\r' | b'\n', ..] => return Ok(self.end_line(1)),
                [b'"', ..] => return self.string(),
                [b'#', ..] => self.skip_comment()?,
                ahead => match blank_length(ahead) {
                    0 => return self.word(),
                    length => self.at += length,
                },
            }
        }
    }

    fn end_line(&mut self, length: usize) -> Token {
        self.at += length;
        self.line_has_ended = true;
        Token::LineEnd
    }

    fn skip_comment(&mut self) -> io::Result<()> {
        while !matches!(self.ahead()?, [] | [b'\r' | b'\n', ..]) {
            self.at += 1;
        }
        Ok(())
    }

    fn word(&mut self) -> Result<Token, ReadError> {
        while self.text.len() < CHUNK_BYTES {
            match *self.ahead()? {
                [] | [b'\r' | b'\n' | b'"' | b'#', ..] => break,
                ref ahead if blank_length(ahead) > 0 => break,
                [byte, ..] => self.text.push(byte),
            }
            self.at += 1;
        }
        Ok(Token::Word)
    }

    fn string(&mut self) -> Result<Token, ReadError> {
        loop {
            self.at += 1;
            match self.ahead()?.first().copied() {
                Some(b'"') => break,
                None | Some(b'\r' | b'\n') => {
                    return Err(self.error("a string has no closing quote; end it on the same line"));
                }
                Some(_) if self.text.len() == MAX_STRING_BYTES => {
                    return Err(
                        self.error(format!("a string is over {MAX_STRING_BYTES} bytes long; split it"))
                    );
                }
                Some(byte) => self.text.push(byte),
            }
        }
        self.at += 1;
        Ok(Token::String)
    }

    /// The unread input: at least [`LOOKAHEAD`] bytes, unless the file ends first.
    #[inline]
    fn ahead(&mut self) -> io::Result<&[u8]> {
        if self.buffer.len() - self.at < LOOKAHEAD {
            self.buffer.drain(..self.at);
            self.at = 0;
            self.input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut self.buffer)?;
        }
        Ok(&self.buffer[self.at..])
    }
}

/// The length of the blank that `bytes` start with, or zero.
fn blank_length(bytes: &[u8]) -> usize {
    match bytes {
        // 1A is how DOS ends a text file.
        [b' ' | b'\t' | b',' | 0x0C | 0x1A, ..] => 1,
        [0x80..=0xFF, ..] => WIDE_BLANKS
            .iter()
            .find(|blank| bytes.starts_with(blank.as_bytes()))
            .map_or(0, |blank| blank.len()),
        _ => 0,
    }
}
