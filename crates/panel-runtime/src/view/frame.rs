//! What a screen is given to show.

use std::sync::Arc;

use panel_core::Damage;
use panel_smooth::Sketch;

use crate::{Contact, Notice, Picture};

/// The least backlight at which the picture is plain to see.
pub(crate) const DARK_BELOW: u16 = 30;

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
    /// A message to show over the picture. It is never part of `picture`.
    pub notice: Option<Notice>,
    /// The shapes and text in the picture, if it is to be drawn smooth.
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
