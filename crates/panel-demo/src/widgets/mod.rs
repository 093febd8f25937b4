//! The parts of an instrument screen. Each draws its fixed parts in `new`, and in `show` sends
//! only what has changed.

mod button;
mod gauge;
mod header;
mod indicators;
mod readout;
mod trend;

pub(crate) use button::{Button, ButtonState, Face};
pub(crate) use gauge::Gauge;
pub(crate) use header::Header;
pub(crate) use indicators::{Bar, Lamp};
pub(crate) use readout::Readout;
pub(crate) use trend::Trend;

use crate::canvas::Canvas;
use crate::encoder::Encoder;
use crate::geometry::{Point, Rect};
use crate::layout::PADDING;
use crate::patch::{Patch, outside_rounded_box};
use crate::theme::{BACKDROP, CAPTION, CARD, LABEL, Style};

const CARD_RADIUS: f32 = 8.0;

/// What something is called, in Chinese and in English.
pub(crate) type Name = (&'static str, &'static str);

pub(crate) fn card(out: &mut impl Canvas, area: Rect) {
    Patch::new(area, BACKDROP).paint(out, |x, y| {
        BACKDROP.under(CARD, outside_rounded_box((x, y), (area.width, area.height), CARD_RADIUS))
    });
}

pub(crate) fn titled_card(out: &mut Encoder, area: Rect, title: Name) {
    card(out, area);
    label(out, area.at(PADDING, 12), title);
}

fn label(out: &mut Encoder, at: Point, name: Name) {
    styled_label(out, at, name, [LABEL, CAPTION]);
}

fn styled_label(out: &mut Encoder, at: Point, (chinese, english): Name, styles: [Style; 2]) {
    let (x, y) = out.text(styles[0], at, chinese);
    out.text(styles[1], (x + 8, y), english);
}

/// Text that changes. Each value must be as wide as the last, which it paints over.
pub(crate) struct Field {
    at: Point,
    style: Style,
    shown: String,
}

impl Field {
    pub(crate) fn new(at: Point, style: Style) -> Self {
        Self { at, style, shown: String::new() }
    }

    pub(crate) fn show(&mut self, out: &mut impl Canvas, text: String) {
        if text != self.shown {
            out.text(self.style, self.at, &text);
            self.shown = text;
        }
    }
}
