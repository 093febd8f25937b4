//! One face for the machines that find frames. Each resumes at any byte.

use super::checked::Checked;
use super::tailed::Tailed;
use super::{Format, Framing};
use crate::built;
use crate::{Fault, Instant};

/// A frame, or a stretch of bytes that makes none.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Cut<'a> {
    /// How many bytes came before it.
    pub(crate) offset: u64,
    /// The opcode and data; for a fault, as much of them as is known.
    pub(crate) body: &'a [u8],
    pub(crate) fault: Option<Fault>,
}

/// How many data bytes follow an opcode, where nothing else marks a frame's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Fixed(u8),
    /// Any number from one up.
    Open,
    Unknown,
}

pub(crate) type Extents<'a> = &'a dyn Fn(u8) -> Extent;

pub(crate) enum Deframer {
    Tailed(Tailed),
    Checked(Checked),
}

impl Deframer {
    #[inline(always)]
    pub(crate) const fn new(framing: Framing) -> Self {
        if framing.is_checked() { Self::Checked(Checked::new()) } else { Self::Tailed(Tailed::new()) }
    }

    #[inline(never)]
    pub(crate) fn reset(&mut self, framing: Framing) {
        *self = Self::new(framing);
    }

    /// Takes bytes from the front of `input` until they complete a cut, or run out.
    pub(crate) fn next(
        &mut self,
        input: &mut &[u8],
        format: Format,
        extents: Extents<'_>,
        now: Instant,
    ) -> Option<Cut<'_>> {
        match self {
            Self::Tailed(tailed) if built::FIRST_TAIL_FRAMES => tailed.next(input, format),
            Self::Checked(checked) if built::DEFINITIONS => checked.next(input, format, extents, now),
            _ => {
                *input = &[];
                None
            }
        }
    }

    /// When the line will have been silent for long enough to mean something.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        if let Self::Checked(checked) = self { checked.deadline() } else { None }
    }

    /// The next cut that silence completes.
    pub(crate) fn silence(&mut self, format: Format, extents: Extents<'_>) -> Option<Cut<'_>> {
        if let Self::Checked(checked) = self
            && built::DEFINITIONS
        {
            checked.silence(format, extents)
        } else {
            None
        }
    }

    /// Counts bytes that went elsewhere, between two frames.
    pub(crate) fn pass(&mut self, count: usize) {
        match self {
            Self::Tailed(tailed) => tailed.pass(count),
            Self::Checked(checked) => checked.pass(count),
        }
    }

    /// Gives up on the bytes that have not made a frame yet.
    pub(crate) fn flush(&mut self) -> Option<Cut<'_>> {
        match self {
            Self::Tailed(tailed) => tailed.flush(),
            Self::Checked(checked) => checked.flush(),
        }
    }
}
