//! Turns drawing calls into a batch of `AA … CC 33 C3 3C` frames.
//!
//! The protocol has no escaping, so data must never hold the tail. Coordinates on a screen and
//! GBK text cannot; the one palette that could is altered.

use std::borrow::Cow;

use crate::canvas::Canvas;
use crate::geometry::{Point, Rect};
use crate::opcodes::{Backlight, Cut, Opcodes};
use crate::theme::{self, Color, Style};

pub(crate) const HEADER: u8 = 0xAA;
pub(crate) const TAIL: [u8; 4] = [0xCC, 0x33, 0xC3, 0x3C];
const CIRCLE_OUTLINE: u8 = 0x01;
const FORMAT_BMP: u8 = 0x00;
const TOP_LAYER: u8 = 0xFF;
const CLOCK: u8 = 0x9B;
const CLOCK_ON: u8 = 0xFF;
const CLOCK_TIME_ONLY: u8 = 0x00;

/// One batch. It assumes nothing about the palette that earlier frames left behind.
pub(crate) struct Encoder {
    opcodes: &'static Opcodes,
    palette: Option<[u16; 2]>,
    bytes: Vec<u8>,
}

impl Encoder {
    pub(crate) fn new(opcodes: &'static Opcodes) -> Self {
        Self { opcodes, palette: None, bytes: Vec::new() }
    }

    pub(crate) fn finish(self) -> Vec<u8> {
        self.bytes
    }

    pub(crate) fn frame(&mut self, color: Color, area: Rect) {
        self.palette(color, theme::CARD);
        self.command(self.opcodes.frame, words(area.corners()));
    }

    /// Joins up to 62 points.
    pub(crate) fn lines(&mut self, color: Color, points: &[Point]) {
        self.palette(color, theme::CARD);
        self.command(self.opcodes.lines, words(points.iter().flat_map(|&(x, y)| [x, y])));
    }

    pub(crate) fn circle(&mut self, color: Color, (x, y): Point, radius: u8) {
        self.palette(color, theme::CARD);
        self.command(self.opcodes.circle, [CIRCLE_OUTLINE].into_iter().chain(words([x, y])).chain([radius]));
    }

    /// Pastes a part of a stored picture, and returns the frame that does it.
    pub(crate) fn cut(&mut self, picture: u16, source: Rect, (x, y): Point) -> &[u8] {
        let start = self.bytes.len();
        let [left, top, right, bottom] = source.corners();
        let source_first = [picture, left, top, right, bottom, x, y];
        let place_first = [picture, x, y, left, top, right, bottom];
        match self.opcodes.cut {
            Cut::Classic(opcode) => self.command(opcode, words(source_first)),
            Cut::ByFormat => self.command(0x71, [FORMAT_BMP].into_iter().chain(words(place_first))),
            Cut::Layered => self.command(0x9B, [TOP_LAYER].into_iter().chain(words(source_first))),
        }
        &self.bytes[start..]
    }

    /// Has the module keep the time of day on the screen, and returns whether it can.
    pub(crate) fn clock(&mut self, style: Style, (x, y): Point) -> bool {
        let Some(clock) = &self.opcodes.clock else {
            return false;
        };
        let background = clock.takes_background.then_some(style.background.rgb565());
        let mode = [CLOCK_ON, CLOCK_TIME_ONLY, clock.fonts[style.font as usize]];
        let fields = [Some(style.ink.rgb565()), background, Some(x), Some(y)];
        self.command(CLOCK, mode.into_iter().chain(words(fields.into_iter().flatten())));
        true
    }

    pub(crate) fn beep(&mut self, millis: u16) {
        self.command(self.opcodes.beep, [(millis / 10) as u8].into_iter());
    }

    pub(crate) fn backlight(&mut self, percent: u8) {
        let Backlight { opcode, full, suffix } = self.opcodes.backlight;
        let level = (full * u16::from(percent)).div_ceil(100);
        self.command(opcode, words([level]).skip(usize::from(full <= 0xFF)).chain(suffix.iter().copied()));
    }

    pub(crate) fn enable_touch(&mut self) {
        if let Some((opcode, data)) = self.opcodes.enable_touch {
            self.command(opcode, data.iter().copied());
        }
    }

    fn palette(&mut self, foreground: Color, background: Color) {
        let palette = without_tail([foreground.rgb565(), background.rgb565()]);
        if self.palette.replace(palette) != Some(palette) {
            self.command(self.opcodes.palette, words(palette));
        }
    }

    fn command(&mut self, opcode: u8, data: impl Iterator<Item = u8>) {
        self.bytes.extend(frame(opcode, data));
    }
}

impl Canvas for Encoder {
    fn fill(&mut self, color: Color, areas: &[Rect]) {
        for group in areas.chunks(self.opcodes.rectangles_per_frame) {
            self.palette(color, theme::CARD);
            self.command(self.opcodes.fill, words(group.iter().flat_map(|area| area.corners())));
        }
    }

    fn text(&mut self, style: Style, (x, y): Point, text: &str) -> Point {
        self.palette(style.ink, style.background);
        self.command(self.opcodes.text[style.font as usize], words([x, y]).chain(gbk(text).iter().copied()));
        (x + text_width(style, text), y)
    }
}

pub(crate) fn frame(opcode: u8, data: impl IntoIterator<Item = u8>) -> impl Iterator<Item = u8> {
    [HEADER, opcode].into_iter().chain(data).chain(TAIL)
}

/// Each byte of GBK is half a cell wide.
pub(crate) fn text_width(style: Style, text: &str) -> u16 {
    gbk(text).len() as u16 * style.font.height() / 2
}

pub(crate) fn gbk(text: &str) -> Cow<'_, [u8]> {
    encoding_rs::GBK.encode(text).0
}

pub(crate) fn words(values: impl IntoIterator<Item = u16>) -> impl Iterator<Item = u8> {
    values.into_iter().flat_map(u16::to_be_bytes)
}

/// Moves the background by one step of blue if the palette would spell the tail.
fn without_tail([foreground, background]: [u16; 2]) -> [u16; 2] {
    [foreground, background ^ u16::from(words([foreground, background]).eq(TAIL))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fill_is_a_palette_and_inclusive_corners() {
        let mut out = Encoder::new(Opcodes::of("chunfung").unwrap());
        out.fill(Color::hex(0xFF0000), &[Rect::new(100, 100, 201, 101)]);
        let bytes = out.finish();
        assert_eq!(bytes[..4], [0xAA, 0x50, 0xF8, 0x00]);
        assert_eq!(bytes[10..], [0xAA, 0x6B, 0, 100, 0, 100, 0x01, 0x2C, 0, 200, 0xCC, 0x33, 0xC3, 0x3C]);
    }

    #[test]
    fn a_palette_never_spells_the_tail() {
        assert_eq!(without_tail([0xCC33, 0xC33C]), [0xCC33, 0xC33D]);
        assert_eq!(without_tail([0xCC33, 0x001F]), [0xCC33, 0x001F]);
    }
}
