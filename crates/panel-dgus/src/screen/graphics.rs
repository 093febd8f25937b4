//! Curves, and lists of shapes in memory.

use panel_core::op::{Figure, Ink, Shape};
use panel_core::{Area, Color, Fault, MAX_SIDE, Point, Size};

use super::Pen;
use super::icons::icon_id;
use crate::files::{Cut, Record, Widget};
use crate::system::Curve;

/// The most words that a list's items may take, which bounds the work of one widget.
const MOST_WORDS: u32 = 4096;

fn line(pen: &mut Pen<'_, '_, '_>, from: Point, to: Point, color: Color) {
    pen.figure(Figure::solid(Shape::Line(from, to), Ink::Color(color)));
}

/// Type 20.
pub(super) fn curve(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let (area, color) = (widget.area(0x08), Color(widget.word(0x14)));
    let curve = Curve::new(pen.setup(), widget.byte(0x18));
    let (next, count) = (pen.word(curve.state), pen.word(curve.state + 1));
    let step = u32::from(widget.byte(0x19).max(1));
    let shown = Curve::length(count).min((area.size().width - 1) / step + 1);
    // Either the newest sample is at the right edge, or the curve grows from the left one.
    let grows = widget.word(6) == 1 || widget.byte(6) == 1;
    let newest = if grows { area.left + (shown.saturating_sub(1) * step) as i32 } else { area.right };
    let thickness = i32::from(widget.byte(0x1A).min(7));
    pen.confine(area);
    let mut last = None;
    for age in 0..shown {
        let above = i64::from(pen.word(curve.address(next, age))) - i64::from(widget.word(0x12));
        let y = i64::from(widget.word(0x10)) - above * i64::from(widget.word(0x16)) / 256;
        let point =
            Point::new(newest - (age * step) as i32, y.clamp(area.top.into(), area.bottom.into()) as i32);
        let from = last.replace(point).unwrap_or(point);
        let across = if from.y.abs_diff(point.y) > step { Point::new(1, 0) } else { Point::new(0, 1) };
        for offset in (0..=thickness).map(|extra| across * (extra - thickness / 2)) {
            line(pen, from + offset, point + offset, color);
        }
    }
}

/// Draws lines, whole or in dashes.
struct Dashes {
    /// The lengths of a dash, a gap, a dash and a gap.
    pattern: Option<[u8; 4]>,
    /// How many pixels of it have been drawn.
    phase: u32,
}

impl Dashes {
    fn line(&mut self, pen: &mut Pen<'_, '_, '_>, from: Point, to: Point, color: Color) {
        let Some(pattern) = self.pattern.map(|pattern| pattern.map(u32::from)) else {
            return line(pen, from, to, color);
        };
        let length = from.x.abs_diff(to.x).max(from.y.abs_diff(to.y));
        let along = |from: i32, to: i32, pixel: u32| {
            from + (i64::from(to - from) * i64::from(pixel)).checked_div(length.into()).unwrap_or(0) as i32
        };
        let point = |pixel| Point::new(along(from.x, to.x, pixel), along(from.y, to.y, pixel));
        let period: u32 = pattern.iter().sum();
        let mut pixel = 0;
        while pixel <= length.min(MAX_SIDE) {
            let within = (self.phase + pixel) % period;
            let ends = pattern.iter().scan(0, |end, part| {
                *end += part;
                Some(*end)
            });
            let (part, end) = ends.enumerate().find(|&(_, end)| end > within).unwrap_or((1, period));
            let last = length.min(pixel + end - within - 1);
            if part % 2 == 0 {
                line(pen, point(pixel), point(last), color);
            }
            pixel = last + 1;
        }
        self.phase = (self.phase + length) % period;
    }

    fn outline(&mut self, pen: &mut Pen<'_, '_, '_>, area: Area, color: Color) {
        if self.pattern.is_none() {
            return pen.figure(Figure::outline(Shape::Rectangle(area), Ink::Color(color)));
        }
        let Area { left, top, right, bottom } = area;
        let corners =
            [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)].map(Point::from);
        self.phase = 0;
        corners.windows(2).for_each(|side| self.line(pen, side[0], side[1], color));
    }
}

/// Type 21: its variable holds a command, a count and so many items.
pub(super) fn list(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let address = widget.address(6);
    let [library, command] = pen.array(address);
    let mut count = u32::from(pen.word(address + 1));
    let mut first = address + 2;
    let words = match command {
        _ if count == 0 => return,
        0 => return,
        2 => 2,
        1 | 7 | 8 => 3,
        5 | 9 => 4,
        3 | 4 => 5,
        6 => 7,
        _ => return pen.fail(Fault::OutOfRange("graphics command", command.into())),
    };
    let mut line_color = Color::BLACK;
    if command == 2 {
        line_color = Color(pen.word(first));
        first += 1;
        count += 1;
    }
    if command <= 5 {
        pen.confine(widget.area(0x08));
    }
    let pattern = widget.long(0x11).to_be_bytes();
    let mut dashes =
        Dashes { pattern: (widget.byte(0x10) == 0x5A && pattern != [0; 4]).then_some(pattern), phase: 0 };
    let mut last_point = None;
    for index in 0..count.min(MOST_WORDS / words) {
        let mut item = [0; 14];
        let stored = pen.bytes(first + index * words, 2 * words as usize);
        item[..stored.len()].copy_from_slice(stored);
        // An upright line starts with its colour, which may be white, so its mark is in its x.
        match if command == 9 && !matches!(item.word(0), 0xFF00 | 0xFE00) { item[2] } else { item[0] } {
            0xFF => break,
            0xFE => continue,
            _ => {}
        }
        let at = item.point(0);
        let color = |offset| Color(item.word(offset));
        match command {
            1 => pen.figure(Figure::solid(Shape::Rectangle(Area::between(at, at)), Ink::Color(color(4)))),
            2 => {
                if let Some(from) = last_point.replace(at) {
                    dashes.line(pen, from, at, line_color);
                }
            }
            3 => dashes.outline(pen, item.area(0), color(8)),
            4 => pen.figure(Figure::solid(Shape::Rectangle(item.area(0)), Ink::Color(color(8)))),
            5 => {
                let circle = Shape::ellipse(at, Size::new_equal(item.word(4).into()));
                pen.figure(Figure::outline(circle, Ink::Color(color(6))));
            }
            6 => pen.cut(Cut { page: item.word(0), source: item.area(2), at: item.point(10) }),
            7 => pen.picture(icon_id(library, item.word(4)), at, true),
            8 => {
                // How far it runs depends on all that lies beneath.
                pen.keep_whole();
                pen.draw(pen.io.screen(), (at, color(4)), |io, _| io.flood(at, color(4)));
            }
            _ => {
                let end = |offset| Point::new(item.word(2).into(), item.word(offset).into());
                dashes.phase = 0;
                dashes.line(pen, end(4), end(6), color(0));
            }
        }
    }
}
