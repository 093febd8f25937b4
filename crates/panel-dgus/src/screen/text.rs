//! The widgets that show strings.

use panel_core::op::Index;
use panel_core::{Align, Area, Color, Point};

use super::style::{EIGHT_BIT, UTF16, aligned, alignment};
use super::{Face, Pen, Style};
use crate::files::{Record, Widget};
use crate::memory;

/// The most bytes of a string that are shown. They are on the stack.
const MOST: usize = 2048;

/// How many of `bytes` come before the mark that ends a string.
pub(crate) fn string_length(bytes: &[u8], is_utf16: bool) -> usize {
    let unit = 1 + usize::from(is_utf16);
    unit * bytes
        .chunks_exact(unit)
        .take_while(|unit| !matches!(unit, [0] | [0xFF] | [0, 0] | [0xFF, 0xFF]))
        .count()
}

/// Copies the string at `address`, of at most `most` bytes.
pub(super) fn string<'a>(
    pen: &mut Pen<'_, '_, '_>,
    address: u32,
    most: usize,
    is_utf16: bool,
    buffer: &'a mut [u8],
) -> &'a [u8] {
    let most = most.min(buffer.len());
    let length = string_length(memory::slice(pen.io, address, most), is_utf16);
    // What follows the mark does not matter to the widget.
    buffer[..length].copy_from_slice(&pen.bytes(address, most.min(length + 2))[..length]);
    &buffer[..length]
}

/// Type 11.
pub(super) fn text(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let mut style = Style::of(pen, &widget.0[0x18..], Color(widget.word(0x0C)));
    style.gaps.y = widget.byte(0x1E).into();
    let mut buffer = [0; MOST];
    let bytes =
        string(pen, widget.address(6), widget.word(0x16).into(), style.encoding == UTF16, &mut buffer);
    let flags = widget.byte(0x1C);
    let down = if flags & 0x10 == 0 { Align::Start } else { Align::Center };
    style.write_aligned(pen, bytes, widget.point(0x08), room(widget, 0x0E), alignment(flags >> 5), down);
}

/// A text's box, with its corners as they are: one that is upside down has room for one line.
fn room(widget: &Widget, offset: usize) -> Area {
    let (first, last) = (widget.point(offset), widget.point(offset + 4));
    Area::new(first.x, first.y, last.x, last.y)
}

/// Type 16.
pub(super) fn grey_text(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let (face, is_utf16) = Face::grey(pen.io, widget.byte(0x1B), widget.byte(0x1C) & 0x7F);
    let style = Style {
        encoding: if is_utf16 { UTF16 } else { EIGHT_BIT },
        wide: if face.has_banks() { Face::by_pair(0, face.cell, Index::Code) } else { face },
        is_proportional: widget.byte(0x1C) & 0x80 != 0,
        gaps: Point::new(widget.byte(0x1D).into(), widget.byte(0x1E).into()),
        ..Style::plain(face, Color(widget.word(0x0C)))
    };
    let mut buffer = [0; MOST];
    let bytes = string(pen, widget.address(6), widget.word(0x18).into(), is_utf16, &mut buffer);
    style.write_aligned(
        pen,
        bytes,
        widget.point(0x08),
        room(widget, 0x10),
        alignment(widget.byte(0x1F)),
        Align::Start,
    );
}

/// Type 14.
pub(super) fn ticker(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    const PAUSED: u8 = 1;
    const OFF: u8 = 2;
    const STILL: u8 = 3;
    const ALWAYS_MOVING: u8 = 4;
    let style = Style::of(pen, &widget.0[0x16..], Color(widget.word(0x0C)));
    let mut buffer = [0; MOST];
    // The module keeps its own state in the first three words.
    let bytes = string(pen, widget.address(6) + 3, MOST, style.encoding == UTF16, &mut buffer);
    let (area, state, speed) = (widget.area(0x0E), widget.byte(0x0B), u64::from(widget.byte(0x09)));
    let (width, room) = (style.width(pen.io, bytes), area.size().width as i32);
    let is_moving =
        !matches!(state, OFF | STILL) && speed > 0 && width > 0 && (width > room || state == ALWAYS_MOVING);
    let mut x = aligned(alignment(widget.byte(0x0A)), width, room);
    if is_moving {
        let cycles = if state == PAUSED { pen.pause() } else { pen.advance(1, u64::MAX) };
        // Once it has left at one edge, it enters at the other.
        let round = width + room;
        let moved = (cycles % round as u64 * speed % round as u64) as i32;
        x = (x + width + if widget.byte(0x08) == 0 { -moved } else { moved }).rem_euclid(round) - width;
    } else {
        pen.rewind();
    }
    if state != OFF {
        pen.confine(Area { bottom: area.bottom.max(area.top + style.height() - 1), ..area });
        style.write(pen, bytes, area.corner() + Point::new(x, 0), None);
    }
}
