//! Chooses the reader for a file. A format is a reader that yields [`Step`]s, and a rule in `sniff`.

use std::io::{self, Cursor, Read};
use std::iter;

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::capture::dump::Dump;
use crate::capture::lines::Lines;
use crate::capture::saleae::Saleae;
use crate::capture::sigrok::Sigrok;
use crate::capture::source::SourceCode;
use crate::capture::terminal::Terminal;
use crate::capture::traffic::{Side, Traffic};
use crate::sniff::Charset;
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
    /// Hex as source code has it: arrays, `\x` escapes and C's comments.
    Hex,
    /// A dump with offsets, from `xxd`, `hexdump` or `od`.
    Dump,
    /// A serial terminal's log, whose content shows which side is the host.
    Log,
    /// A log in which the host's bytes are marked as sent.
    LogTx,
    /// A log in which the host's bytes are marked as received.
    LogRx,
    /// Saleae Logic's CSV of an Async Serial analyser. Faults of the wire are logged as warnings.
    Saleae,
    /// What `sigrok-cli` prints for its UART decoder. Faults of the wire are logged as warnings.
    Sigrok,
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
        let mut sample = Vec::new();
        input.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample)?;
        let format = format.unwrap_or_else(|| sniff::format(&sample));
        let charset = sniff::charset(&sample);
        let opening = sniff::opening(&sample);
        // A terminal that has signalled the end would wait for more if it were read again.
        let rest = if (sample.len() as u64) < SAMPLE_BYTES { 0 } else { u64::MAX };
        let input: Box<dyn Read + 'a> = Box::new(Cursor::new(sample).chain(input.take(rest)));
        let input = match charset {
            Charset::Utf16(order) if format != Format::Raw => {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(order)).build(input))
            }
            _ => input,
        };
        let log = |input, host| Box::new(Traffic::new(Lines::new(input), Terminal::default(), host));
        let reader: Reader<'a> = match format {
            Format::Raw => Box::new(raw(input)),
            Format::Transcript => Box::new(Transcript::new(input, charset)),
            Format::Hex => Box::new(SourceCode::new(input)),
            Format::Dump => Box::new(Dump::new(Lines::new(input), &opening)),
            Format::Log => log(input, None),
            Format::LogTx => log(input, Some(Side::Sent)),
            Format::LogRx => log(input, Some(Side::Received)),
            Format::Saleae => Box::new(Traffic::new(Lines::new(input), Saleae::new(&opening), None)),
            Format::Sigrok => Box::new(Traffic::new(Lines::new(input), Sigrok::default(), None)),
        };
        Ok(Self { reader: Some(reader) })
    }
}

impl Iterator for Steps<'_> {
    type Item = Result<Step, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.reader.as_mut()?.next();
        if !matches!(item, Some(Ok(_))) {
            self.reader = None;
        }
        item
    }
}

fn raw(mut input: impl Read) -> impl Iterator<Item = Result<Step, ReadError>> {
    iter::from_fn(move || {
        let mut bytes = Vec::with_capacity(CHUNK_BYTES);
        match input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut bytes) {
            Ok(0) => None,
            Ok(_) => Some(Ok(Step { line: 1, action: Action::Send(bytes) })),
            Err(error) => Some(Err(error.into())),
        }
    })
}
