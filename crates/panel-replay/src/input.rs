//! Chooses the reader for a file. A format is a reader that yields [`Step`]s, and a rule in `sniff`.

use std::io::{self, Cursor, Read};
use std::iter;

use crate::transcript::Transcript;
use crate::{Action, Step, sniff};

/// How much of a file is looked at to tell its format and encoding.
const SAMPLE_BYTES: u64 = 64 * 1024;

/// About the most bytes that a reader puts in one step.
pub(crate) const CHUNK_BYTES: usize = 4096;

/// A kind of input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The host's bytes and nothing else.
    Raw,
    /// Text: bytes in hex, quoted strings and verbs.
    Transcript,
}

/// Why a file could not be read to its end. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not read it.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A line makes no sense.
    #[error("line {line}: {message}")]
    Syntax {
        /// The line, counted from 1.
        line: u64,
        /// The cause and the remedy.
        message: String,
    },
}

type Reader<'a> = Box<dyn Iterator<Item = Result<Step, ReadError>> + 'a>;

/// The steps of a file, read as they are asked for. The first error is the last item.
pub struct Steps<'a> {
    reader: Option<Reader<'a>>,
}

impl<'a> Steps<'a> {
    /// Reads `input` in the format that its content shows.
    pub fn detect(input: impl Read + 'a) -> Result<Self, ReadError> {
        Self::open(input, None)
    }

    /// Reads `input` as `format`, whatever it looks like.
    pub fn with_format(input: impl Read + 'a, format: Format) -> Result<Self, ReadError> {
        Self::open(input, Some(format))
    }

    fn open(mut input: impl Read + 'a, format: Option<Format>) -> Result<Self, ReadError> {
        let mut sample: Vec<u8> = Vec::new();
        input.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample)?;
        let format: Format = format.unwrap_or_else(|| sniff::format(&sample));
        let charset: sniff::Charset = sniff::charset(&sample);
        // A terminal that has signalled the end would wait for more if it were read again.
        let rest: u64 = if (sample.len() as u64) < SAMPLE_BYTES { 0 } else { u64::MAX };
        let input: Box<dyn Read + 'a> = Box::new(Cursor::new(sample).chain(input.take(rest)));
        let reader: Reader<'a> = match format {
            Format::Raw => Box::new(raw(input)),
            Format::Transcript => Box::new(Transcript::new(input, charset)),
        };
        Ok(Self { reader: Some(reader) })
    }
}

impl Iterator for Steps<'_> {
    type Item = Result<Step, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let item: Option<Self::Item> = self.reader.as_mut()?.next();
        if !matches!(item, Some(Ok(_))) {
            self.reader = None;
        }
        item
    }
}

fn raw(mut input: impl Read) -> impl Iterator<Item = Result<Step, ReadError>> {
    iter::from_fn(move || {
        let mut bytes: Vec<u8> = Vec::with_capacity(CHUNK_BYTES);
        match input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes) {
            Ok(0) => None,
            Ok(_) => Some(Ok(Step { line: 1, action: Action::Send(bytes) })),
            Err(error) => Some(Err(error.into())),
        }
    })
}
