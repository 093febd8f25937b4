//! Bars and lamps.

use super::{Field, Name, label};
use crate::encoder::{Encoder, text_width};
use crate::geometry::{Point, Rect};
use crate::patch::{Patch, outside_rounded_box};
use crate::theme::{CARD, Color, LABEL, TRACK};

/// A named percentage above a horizontal bar.
pub(crate) struct Bar {
    color: Color,
    width: u16,
    track: Patch,
    figure: Field,
}

impl Bar {
    pub(crate) const HEIGHT: u16 = 32;
    const THICKNESS: u16 = 6;

    pub(crate) fn new(out: &mut Encoder, area: Rect, name: Name, color: Color) -> Self {
        label(out, area.at(0, 0), name);
        Self {
            color,
            width: area.width,
            track: Patch::new(area.part(0, 19, area.width, Self::THICKNESS), CARD),
            figure: Field::new(area.at(area.width - text_width(LABEL, "100%"), 0), LABEL.ink(color)),
        }
    }

    /// Shows a share from 0 to 1.
    pub(crate) fn show(&mut self, out: &mut Encoder, share: f64) {
        let length = Self::THICKNESS + (share * f64::from(self.width - Self::THICKNESS)) as u16;
        self.track.paint(out, |x, y| {
            let outside = |length| outside_rounded_box((x, y), (length, Self::THICKNESS), 3.0);
            CARD.under(TRACK, outside(self.width)).under(self.color, outside(length))
        });
        self.figure.show(out, format!("{:3.0}%", share * 100.0));
    }
}

/// A named lamp that glows when lit.
pub(crate) struct Lamp {
    color: Color,
    lens: Patch,
}

impl Lamp {
    const SIDE: u16 = 24;

    pub(crate) fn new(out: &mut Encoder, (x, y): Point, name: Name, color: Color) -> Self {
        label(out, (x + Self::SIDE + 6, y + 4), name);
        Self { color, lens: Patch::new(Rect::new(x, y, Self::SIDE, Self::SIDE), CARD) }
    }

    pub(crate) fn show(&mut self, out: &mut Encoder, lit: bool) {
        let (glow, lens) = if lit { (CARD.mix(self.color, 0.22), self.color) } else { (CARD, TRACK) };
        let centre = f32::from(Self::SIDE - 1) / 2.0;
        self.lens.paint(out, |x, y| {
            let radius = (f32::from(x) - centre).hypot(f32::from(y) - centre);
            CARD.under(glow, radius - 10.5).under(lens, radius - 6.0)
        });
    }
}
