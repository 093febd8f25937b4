//! Lays strings out in cells.

use super::glyphs::Shelf;
use super::{Engine, Outcome, number};
use crate::built;
use crate::op::{Characters, Code, Encoding, Flow, Text, TextOp};
use crate::raster::{Brush, Paint};
use crate::{Area, Fault, Note, Point, Setting, Size};

pub(super) struct Typesetting {
    pub(super) spacing: Size,
    confine: Option<Area>,
    enlarge: u8,
    transparent: bool,
}

impl Typesetting {
    pub(super) const fn new() -> Self {
        Self { spacing: Size::zero(), confine: None, enlarge: 1, transparent: false }
    }
}

/// Where the next character goes. For vertical text the axes are swapped, so that lines are columns.
struct Pen {
    at: Point,
    margins: Area,
    spacing: Size,
    line: u32,
    flow: Flow,
    after_return: bool,
}

impl Pen {
    /// The top-left pixel of `code`'s cell, or `None` if it only moves the pen.
    fn place(&mut self, code: Code, advance: u32) -> Option<Point> {
        let after_return = core::mem::replace(&mut self.after_return, code == Code::Unicode('\r'));
        match (self.flow, code) {
            (Flow::Wrap | Flow::Teletype, Code::Unicode('\0')) => self.after_return = after_return,
            (Flow::Wrap, Code::Unicode('\n')) if after_return => {}
            (Flow::Wrap, Code::Unicode('\r' | '\n')) => self.new_line(),
            (Flow::Teletype, Code::Unicode('\r')) => self.at.x = self.margins.left,
            (Flow::Teletype, Code::Unicode('\n')) => self.feed(),
            _ => {
                let crosses = self.at.x + advance as i32 - 1 > self.margins.right;
                if self.flow != Flow::SingleLine && crosses && self.at.x > self.margins.left {
                    self.new_line();
                }
                let corner = self.at;
                self.at.x += (advance + self.spacing.width) as i32;
                return Some(corner);
            }
        }
        None
    }

    fn new_line(&mut self) {
        self.at.x = self.margins.left;
        self.feed();
    }

    fn feed(&mut self) {
        self.at.y += (self.line + self.spacing.height) as i32;
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn typeset(&mut self, op: TextOp<'_>) -> Outcome {
        let state = &mut self.state.text;
        match op {
            TextOp::Write(text) => return self.write(text),
            TextOp::Number(number) => {
                built::require(built::NUMBERS)?;
                return self.write(number.text.saying(&number::digits(&number)));
            }
            TextOp::Caption(caption) => return self.caption(caption),
            TextOp::Digits(digits) => return self.digits(digits),
            TextOp::Spacing(spacing) => state.spacing = spacing,
            TextOp::Confine(area) => state.confine = area,
            TextOp::Effects { enlarge, transparent } => {
                (state.enlarge, state.transparent) = (enlarge.max(1), transparent)
            }
        }
        Ok(())
    }

    /// Settles how a string of the host's is read, and tells the board what it says.
    pub(super) fn announce(&mut self, text: &mut Text<'_>) {
        if self.module.settings.is_on(Setting::UTF8) && text.encoding != Encoding::Utf16 {
            text.encoding = Encoding::Utf8;
        }
        self.board.observe(Note::Text { at: text.at, characters: text.characters() });
    }

    fn write(&mut self, mut text: Text<'_>) -> Outcome {
        self.announce(&mut text);
        let Typesetting { spacing, confine, enlarge, transparent } = self.state.text;
        text.font.narrow *= enlarge.into();
        text.font.wide *= enlarge.into();
        text.background = text.background.filter(|_| !transparent);
        let screen = self.state.screen;
        // A box cuts off the strings that start in it; others only wrap at its edges.
        let clip = confine.filter(|area| area.contains(text.at)).unwrap_or(screen);
        self.set(&text, confine.unwrap_or(screen).intersection(screen), spacing, clip)
    }

    /// Draws `text` between `margins`, whatever the host has set for its own strings.
    pub(super) fn set(&mut self, text: &Text<'_>, margins: Area, spacing: Size, clip: Area) -> Outcome {
        self.set_within(text, margins, spacing, clip).1
    }

    /// Like [`Self::set`], and also returns the area that the cells take.
    pub(super) fn set_within(
        &mut self,
        text: &Text<'_>,
        margins: Area,
        spacing: Size,
        clip: Area,
    ) -> (Area, Outcome) {
        let turn = |point: Point| {
            if text.vertical { Point::new(point.y, point.x) } else { point }
        };
        let turn_size = |size: Size| {
            if text.vertical { Size::new(size.height, size.width) } else { size }
        };
        let mut pen = Pen {
            at: turn(text.at),
            margins: Area::at(turn(margins.corner()), turn_size(margins.size())),
            spacing: turn_size(spacing),
            line: turn_size(text.font.wide).height,
            flow: text.flow,
            after_return: false,
        };
        let paint = |ink| self.state.palette.paint(ink);
        let brush = Brush {
            set: text.foreground.map_or(Paint::NONE, paint),
            clear: text.background.map_or(Paint::NONE, paint),
        };
        let mut taken = Area::EMPTY;
        let mut outcome = Ok(());
        let shelf = Shelf::new(self.storage, &text.font);
        for code in text.characters() {
            let place = shelf.find(self.storage, code);
            let size = match place {
                Some(place) if place.is_square() => text.font.wide,
                Some(_) => text.font.narrow,
                None => text.font.cell(code),
            };
            let Some(corner) = pen.place(code, turn_size(size).width) else { continue };
            let cell = Area::at(turn(corner), size);
            if code == Characters::UNKNOWN_WIDE {
                outcome = outcome
                    .and(Err(Fault::Unsupported("there is no font for BIG5 or Shift-JIS; drew boxes")));
            }
            if text.restore {
                outcome = outcome.and(self.restore(cell.intersection(clip)));
            }
            outcome = outcome.and(self.glyph(&text.font, code, place, cell, clip, brush));
            if built::DEFINITIONS && text.bold {
                let again = cell.moved(Point::new(1, 0));
                let brush = Brush { clear: Paint::NONE, ..brush };
                outcome =
                    outcome.and(self.glyph(&text.font, code, place, again, clip.intersection(cell), brush));
            }
            taken = taken.union(cell);
        }
        (taken, outcome)
    }
}
