//! A card with one large figure. The digits are seven-segment shapes, because some modules have
//! no font above 32 pixels.

use super::{Field, Name, titled_card};
use crate::canvas::Canvas;
use crate::encoder::Encoder;
use crate::geometry::Rect;
use crate::layout::PADDING;
use crate::patch::Patch;
use crate::theme::{CAPTION, CARD, Color, TITLE};

const DIGIT_WIDTH: u16 = 35;
const DIGIT_HEIGHT: u16 = 63;
/// Where each digit starts. The wider gap holds the decimal point.
const DIGIT_COLUMNS: [u16; 4] = [0, 42, 94, 136];
const POINT: Rect = Rect::new(82, DIGIT_HEIGHT - 7, 7, 7);
const HALF_STROKE: u16 = 3;

/// The lit segments of 0 to 9, with segment a in bit 0.
const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

/// Segments a to g: the centre of each, and whether it stands upright.
const SEGMENTS: [(u16, u16, bool); 7] = [
    (17, 3, false),
    (31, 17, true),
    (31, 45, true),
    (17, 59, false),
    (3, 45, true),
    (3, 17, true),
    (17, 31, false),
];
/// From a segment's centre to its tips.
const HALF_LENGTH: u16 = 13;

pub(crate) struct Readout {
    color: Color,
    digits: [Patch; 4],
    notes: [Field; 2],
}

impl Readout {
    pub(crate) fn new(out: &mut Encoder, area: Rect, title: Name, unit: &str, color: Color) -> Self {
        titled_card(out, area, title);
        let figure = area.part(PADDING, 36, area.width - 2 * PADDING, DIGIT_HEIGHT);
        out.fill(color, &[figure.part(POINT.x, POINT.y, POINT.width, POINT.height)]);
        out.text(TITLE.ink(color), figure.at(184, DIGIT_HEIGHT - 29), unit);
        Self {
            color,
            digits: DIGIT_COLUMNS.map(|x| Patch::new(figure.part(x, 0, DIGIT_WIDTH, DIGIT_HEIGHT), CARD)),
            notes: [0, figure.width - 13 * 8].map(|x| Field::new(figure.at(x, DIGIT_HEIGHT + 9), CAPTION)),
        }
    }

    /// Shows a value from 0.00 to 99.99 above two notes of up to 14 and 13 columns.
    pub(crate) fn show(&mut self, out: &mut Encoder, value: f64, notes: [String; 2]) {
        let hundredths = (value * 100.0).round() as usize;
        let unlit = CARD.mix(Color::hex(0xFFFFFF), 0.04);
        for (digit, weight) in self.digits.iter_mut().zip([1000, 100, 10, 1]) {
            let lit = NUMERALS[hundredths / weight % 10];
            digit.paint(out, |x, y| match segment_at(x, y) {
                Some(segment) if lit >> segment & 1 == 1 => self.color,
                Some(_) => unlit,
                None => CARD,
            });
        }
        for (field, note) in self.notes.iter_mut().zip(notes) {
            field.show(out, note);
        }
    }
}

fn segment_at(x: u16, y: u16) -> Option<usize> {
    SEGMENTS.iter().position(|&(centre_x, centre_y, upright)| {
        let (dx, dy) = (x.abs_diff(centre_x), y.abs_diff(centre_y));
        let (along, across) = if upright { (dy, dx) } else { (dx, dy) };
        across <= HALF_STROKE && along + across <= HALF_LENGTH
    })
}
