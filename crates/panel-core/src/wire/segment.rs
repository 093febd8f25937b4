//! The parts that the byte stream is split into.

use core::ops::Range;

use crate::Fault;

/// A frame, or a run of bytes that makes none.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Segment<'a> {
    /// How many bytes came before it.
    pub(crate) offset: u64,
    /// The opcode and data; for a fault, as much of them as is known.
    pub(crate) body: &'a [u8],
    pub(crate) fault: Option<Fault>,
}

/// How many data bytes follow an opcode, where nothing else marks a frame's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DataLength {
    Fixed(u8),
    /// One or more.
    Variable,
    Unknown,
}

/// Looks an opcode's length up.
pub(super) type Lengths<'a> = &'a dyn Fn(u8) -> DataLength;

/// Why a buffer is scanned for a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trigger {
    Byte,
    Silence,
    /// There is no room for another byte, so some must be removed.
    Full,
}

/// What to do with the first bytes of a buffer.
pub(super) enum Split {
    /// Remove this many as a segment with this body.
    Segment(usize, Range<usize>, Option<Fault>),
    /// Remove this many, and report them as noise.
    Noise(usize),
    /// Discard this many, with no diagnostic.
    Discard(usize),
}
