//! What a screen has to do.

use std::os::fd::BorrowedFd;
use std::sync::Arc;

use panel_core::Damage;
use panel_smooth::Sketch;
use rustix::event::{PollFd, PollFlags};

use crate::{Contact, Error, Picture, bell};

/// The least backlight at which the picture is plain to see.
pub(crate) const DARK_BELOW: u16 = 30;

/// A screen. It runs on the thread that called [`Runtime::run`](crate::Runtime::run) and may be as
/// slow as it likes. Touches and keys go back through an [`InputSender`](crate::InputSender).
pub trait Backend {
    /// Brings the screen up to date.
    fn show(&mut self, frame: &Frame) -> Result<(), Error>;

    /// Looks after the screen's own events, and sleeps until `wake` is readable. It may return
    /// sooner, and must not read from `wake`.
    fn wait(&mut self, wake: BorrowedFd<'_>) -> Result<Flow, Error> {
        bell::sleep(&mut [PollFd::new(&wake, PollFlags::IN)], None)?;
        Ok(Flow::Continue)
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

/// The panel as it looks now.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Frame {
    /// The whole picture, at full backlight. Its size may change from one frame to the next.
    pub picture: Picture,
    /// The pixels that changed since the last frame shown: all of them at first, and in a new size.
    pub damage: Damage,
    /// The brightness, from 0 to [`Self::FULL_BACKLIGHT`].
    pub backlight: u16,
    /// Whether the buzzer sounds, or did so recently that a short beep can still be seen.
    pub beeping: bool,
    /// How far the host has got.
    pub contact: Contact,
    /// The picture taken apart, if it is to be drawn smooth.
    pub(crate) sketch: Option<Arc<Sketch>>,
}

impl Frame {
    /// The brightest backlight.
    pub const FULL_BACKLIGHT: u16 = 1000;

    /// Whether the backlight is so low that a person would take the screen for dead.
    pub fn is_dark(&self) -> bool {
        self.backlight < DARK_BELOW
    }
}
