//! Widgets that fill, change or move a rectangle.

use panel_core::op::{Figure, Ink, Shape, Shift};
use panel_core::{Area, Color, Direction, PictureId, Size};

use super::text::string;
use super::{Pen, scale};
use crate::files::{Record, Widget};
use crate::memory::{self, Part};

/// The versions of QR code that the module draws, with 45 and 73 modules, and the bytes that each holds.
const QR_VERSIONS: [(u8, usize); 2] = [(7, 154), (14, 458)];

fn fill(pen: &mut Pen<'_, '_, '_>, area: Area, color: u16) {
    pen.figure(Figure::solid(Shape::Rectangle(area), Ink::Color(Color(color))));
}

/// Type 23.
pub(super) fn bar(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let value = Part(widget.byte(0x1C)).of(pen.word(widget.address(6)));
    let values = (widget.signed(0x18), widget.signed(0x16));
    let flags = widget.byte(0x1A);
    let mut inside = widget.area(0x08);
    if flags & 0x01 == 0 {
        pen.figure(Figure::outline(Shape::Rectangle(inside), Ink::Color(Color(widget.word(0x10)))));
        inside = inside.grown(-1);
    }
    if flags & 0x02 == 0 {
        fill(pen, inside, widget.word(0x14));
    }
    let part = |side: u32| scale(value, values, (0, side as i32));
    let Size { width, height } = inside.size();
    let filled = match widget.byte(0x1B) {
        1 => Area { left: inside.right + 1 - part(width), ..inside },
        2 => Area { top: inside.bottom + 1 - part(height), ..inside },
        3 => Area { bottom: inside.top - 1 + part(height), ..inside },
        _ => Area { right: inside.left - 1 + part(width), ..inside },
    };
    fill(pen, filled, widget.word(0x12));
    if flags & 0x80 != 0 {
        pen.store(widget.address(0x1E), part(100) as u16);
    }
}

/// Type 26.
pub(super) fn dim(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let brightness = pen.word(widget.address(6));
    pen.darken(widget.area(0x08), scale(brightness.into(), (0, 100), (255, 0)) as u8);
}

/// Type 24: what lies beneath it leaves at one edge and enters at the other.
pub(super) fn roll(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let area = widget.area(0x08).intersection(pen.io.screen());
    let (direction, side) = match widget.byte(0x12) {
        0 => (Direction::Left, area.size().width),
        1 => (Direction::Right, area.size().width),
        2 => (Direction::Up, area.size().height),
        _ => (Direction::Down, area.size().height),
    };
    let (side, speed) = (u64::from(side), u64::from(widget.word(0x10)));
    if side == 0 || speed == 0 {
        return;
    }
    let distance = (pen.advance(1, u64::MAX) % side * speed % side) as u16;
    pen.keep_whole();
    pen.draw(area, (widget.byte(0x12), distance), |io, _| {
        io.shift(Shift::new(area, direction, distance, None))
    });
}

/// Type 25.
pub(super) fn qr_code(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let [small, large] = QR_VERSIONS;
    let mut buffer = [0; QR_VERSIONS[1].1];
    let data = string(pen, widget.address(6), large.1, false, &mut buffer);
    if data.is_empty() {
        return;
    }
    let version = if widget.byte(0x0E) == 1 || data.len() > small.1 { large.0 } else { small.0 };
    let colors = match widget.byte(0x0F) & 0x80 {
        0 => (Color::BLACK, Color::WHITE),
        _ => (Color(widget.word(0x12)), Color(widget.word(0x10))),
    };
    let (at, scale) = (widget.point(0x08), widget.byte(0x0D).max(1));
    // One module of margin lets a reader find it on any background.
    let area =
        Area::at(at, Size::new_equal((17 + 4 * u32::from(version)) * u32::from(scale))).grown(scale.into());
    pen.keep_whole();
    pen.draw(area, (data, colors), |io, _| io.qr_on(area, at, scale, version, data, colors));
}

/// Type 08: its variable holds `5A A5`, a length in words, and a JPEG.
pub(super) fn jpeg(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let address = widget.address(6);
    if pen.word(address) != 0x5AA5 {
        return;
    }
    let words = pen.word(address + 1);
    let length = pen.bytes(address + 2, 2 * usize::from(words)).len();
    if !pen.is_painting() {
        let sum = memory::slice(pen.io, address + 2, length)
            .iter()
            .fold(0_u32, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        pen.depend_on(sum);
    }
    // The host may still be writing it.
    if length > 0 && pen.io.decode_ram(2 * (address + 2), length).is_ok() {
        let window = Size::new(widget.word(0x0C).into(), widget.word(0x0E).into());
        if window != Size::zero() {
            pen.confine(Area::at(widget.point(0x08), window));
        }
        pen.picture(PictureId::DECODED, widget.point(0x08), widget.byte(0x11) == 0);
    }
}
