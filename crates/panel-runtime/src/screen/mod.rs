//! What a screen has to do, and how frames reach its thread.

mod publisher;
mod shared_frame;

use rustix::event::{PollFd, PollFlags};

pub(crate) use self::publisher::Publisher;
pub(crate) use self::shared_frame::SharedFrame;
use crate::{Error, Frame, waker};

/// What becomes readable when a screen has work: a `BorrowedFd`, or on Windows a `BorrowedSocket`.
pub type Wake<'a> = rustix::fd::BorrowedFd<'a>;

/// A screen. It runs on the thread that called [`Runtime::run`](crate::Runtime::run) and may be as
/// slow as it likes. Touches and keys go back through an [`InputSender`](crate::InputSender).
pub trait Backend {
    /// Brings the screen up to date.
    fn show(&mut self, frame: &Frame) -> Result<(), Error>;

    /// Looks after the screen's own events, and sleeps until `wake` is readable. It may return
    /// sooner, and must not read from `wake`.
    fn wait(&mut self, wake: Wake<'_>) -> Result<Flow, Error> {
        waker::sleep(&mut [PollFd::new(&wake, PollFlags::IN)], None)?;
        Ok(Flow::Continue)
    }

    /// Whether the screen has lost the picture, and must be shown the current frame even if nothing has
    /// changed. It is asked after each [`Self::wait`].
    fn wants_frame(&self) -> bool {
        false
    }
}

/// Whether a screen is still there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// It is.
    Continue,
    /// It has been closed, and the panel is to stop.
    Closed,
}
