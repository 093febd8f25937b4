//! The title bar: an emblem, the instrument's name, the dialect and a clock.

use super::{Field, Name};
use crate::canvas::Canvas;
use crate::encoder::{Encoder, text_width};
use crate::geometry::{Point, Rect};
use crate::patch::{Patch, outside_rounded_box};
use crate::theme::{BACKDROP, CAPTION, CARD, CYAN, GRID, VALUE, VIOLET};

const MARGIN: u16 = 26;
const EMBLEM_SIDE: u16 = 32;
const PULSE: [Point; 6] = [(5, 16), (10, 16), (13, 8), (18, 23), (21, 16), (26, 16)];

pub(crate) struct Header {
    /// The running time, where the module has no clock of its own to show.
    clock: Option<Field>,
}

impl Header {
    pub(crate) fn new(out: &mut Encoder, area: Rect, (chinese, english): Name, dialect: &str) -> Self {
        out.fill(CARD, &[area]);
        out.fill(GRID, &[area.part(0, area.height - 1, area.width, 1)]);
        emblem(out, area.part(MARGIN, 10, EMBLEM_SIDE, EMBLEM_SIDE));
        out.text(VALUE, area.at(MARGIN + EMBLEM_SIDE + 14, 5), chinese);
        out.text(CAPTION, area.at(MARGIN + EMBLEM_SIDE + 14, 31), english);

        let clock_x = area.width - MARGIN - text_width(VALUE, "00:00:00");
        let badge_width = text_width(CAPTION, dialect) + 20;
        let badge = area.part(clock_x - 20 - badge_width, 14, badge_width, 24);
        out.frame(CARD.mix(CYAN, 0.4), badge);
        out.text(CAPTION.ink(CYAN), badge.at(10, 4), dialect);
        let at = area.at(clock_x, 14);
        Self { clock: (!out.clock(VALUE, at)).then_some(Field::new(at, VALUE)) }
    }

    pub(crate) fn show(&mut self, out: &mut Encoder, seconds: u64) {
        let hours = seconds / 3600 % 100;
        let minutes = seconds / 60 % 60;
        if let Some(clock) = &mut self.clock {
            clock.show(out, format!("{hours:02}:{minutes:02}:{:02}", seconds % 60));
        }
    }
}

fn emblem(out: &mut Encoder, area: Rect) {
    Patch::new(area, CARD).paint(out, |x, y| {
        let distance = outside_rounded_box((x, y), (area.width, area.height), 8.0);
        CARD.under(CYAN.mix(VIOLET, f32::from(y) / f32::from(area.height)), distance)
    });
    // Lines are one pixel wide; four side by side make a bold stroke.
    for (right, down) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
        out.lines(BACKDROP, &PULSE.map(|(x, y)| area.at(x + right, y + down)));
    }
}
