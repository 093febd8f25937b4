//! What the host has set for all its strings.

use crate::engine::Module;
use crate::op::{Encoding, Text};
use crate::{Area, Io, Outcome, Setting, Size};

pub(crate) struct Typesetting {
    pub(crate) spacing: Size,
    pub(crate) confine: Option<Area>,
    pub(crate) enlarge: u8,
    pub(crate) transparent: bool,
}

impl Typesetting {
    pub(crate) const fn new() -> Self {
        Self { spacing: Size::zero(), confine: None, enlarge: 1, transparent: false }
    }

    pub(crate) fn write(&self, io: &mut Io<'_>, module: &Module, mut text: Text<'_>) -> Outcome {
        announce(io, module, &mut text);
        text.font.narrow *= self.enlarge.into();
        text.font.wide *= self.enlarge.into();
        text.background = text.background.filter(|_| !self.transparent);
        let screen = io.screen();
        // A box cuts off the strings that start in it; others only wrap at its edges.
        let clip = self.confine.filter(|area| area.contains(text.at)).unwrap_or(screen);
        io.lay_out(&text, self.confine.unwrap_or(screen).intersection(screen), self.spacing, clip).1
    }
}

/// Gives a string of the host's its final encoding, and tells tools what it says.
pub(crate) fn announce(io: &mut Io<'_>, module: &Module, text: &mut Text<'_>) {
    if module.settings.is_on(Setting::UTF8) && text.encoding != Encoding::Utf16 {
        text.encoding = Encoding::Utf8;
    }
    io.note_text(text);
}
