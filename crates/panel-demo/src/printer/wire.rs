//! The T5UIC1's frames. Each carries its own colours, and none of the theme's can spell the tail.

use crate::canvas::Canvas;
use crate::encoder::{frame, gbk, text_width, words};
use crate::geometry::{Point, Rect};
use crate::theme::{Color, Font, Style};

const RECTANGLE: u8 = 0x05;
const FILLED: u8 = 0x01;
const TEXT: u8 = 0x11;
const WITH_BACKGROUND: u8 = 0x40;
const BACKLIGHT: u8 = 0x30;
const TURN: u8 = 0x34;
const UPDATE: u8 = 0x3D;
/// The quarter turns that make the 480×272 screen upright.
pub(super) const PORTRAIT: u8 = 1;

#[derive(Default)]
pub(super) struct Batch(Vec<u8>);

impl Batch {
    /// Turns the screen upright, and lights it.
    pub(super) fn set_up(&mut self) {
        self.0.extend(frame(TURN, [0x5A, 0xA5, PORTRAIT]).chain(frame(BACKLIGHT, [0xFF])));
    }

    /// Ends a batch that drew anything as Marlin does, because some modules show nothing until then.
    pub(super) fn finish(mut self) -> Vec<u8> {
        if !self.0.is_empty() {
            self.0.extend(frame(UPDATE, []));
        }
        self.0
    }
}

impl Canvas for Batch {
    fn fill(&mut self, color: Color, areas: &[Rect]) {
        for area in areas {
            let [left, top, right, bottom] = area.corners();
            let fields = [color.rgb565(), left, top, right, bottom];
            self.0.extend(frame(RECTANGLE, [FILLED].into_iter().chain(words(fields))));
        }
    }

    fn text(&mut self, style: Style, (x, y): Point, text: &str) -> Point {
        let size = match style.font {
            Font::Small => 1,
            Font::Medium => 3,
            Font::Large => 5,
        };
        let mut data = vec![WITH_BACKGROUND | size];
        data.extend(words([style.ink.rgb565(), style.background.rgb565(), x, y]));
        data.extend_from_slice(&gbk(text));
        self.0.extend(frame(TEXT, data));
        (x + text_width(style, text), y)
    }
}
