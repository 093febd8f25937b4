//! Widgets that choose, move or turn icons.

use panel_core::{Album, Area, PictureId, Point};

use super::Pen;
use crate::files::{BitLook, Record, Widget};
use crate::memory::Part;

/// Angles count half degrees.
const TURN: i32 = 720;

pub(super) fn icon_id(library: u8, number: u16) -> PictureId {
    PictureId { album: Album::Icons(library), number }
}

/// The place of `value` in `from`, carried over to `to`. Either range may count down.
pub(crate) fn scale(value: i32, from: (i32, i32), to: (i32, i32)) -> i32 {
    let value = value.clamp(from.0.min(from.1), from.0.max(from.1));
    let offset = (i64::from(value - from.0) * i64::from(to.1 - to.0)).checked_div((from.1 - from.0).into());
    to.0 + offset.unwrap_or(0) as i32
}

/// Frame `step` of the icons from `first` to `last`, again and again.
fn frame(first: u16, last: u16, step: u64) -> u16 {
    let offset = (step % (u64::from(first.abs_diff(last)) + 1)) as u16;
    if first <= last { first + offset } else { first - offset }
}

/// Type 00.
pub(super) fn icon(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let words = [pen.word(widget.address(6)), widget.word(0x0C), widget.word(0x0E)];
    // A range that seems to count down starts below zero.
    let is_signed = words[1] > words[2];
    let [value, lowest, highest] =
        words.map(|word| if is_signed { Part::WORD.of(word) } else { word.into() });
    if (lowest..=highest).contains(&value) {
        let number = scale(value, (lowest, highest), (widget.word(0x10).into(), widget.word(0x12).into()));
        pen.picture(icon_id(widget.byte(0x14), number as u16), widget.point(0x08), widget.byte(0x15) == 0);
    }
}

/// Type 01.
pub(super) fn animation(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let value = pen.word(widget.address(6));
    let (first, last) = (widget.word(0x14), widget.word(0x16));
    let plays_once = widget.byte(0x1E) == 1;
    let is_stopped = value == widget.word(0x0E);
    let number = if value == widget.word(0x10) && !is_stopped {
        let steps = if plays_once || first == last { first.abs_diff(last).into() } else { u64::MAX };
        Some(frame(first, last, pen.advance(widget.byte(0x1D), steps)))
    } else {
        pen.pause();
        if plays_once || widget.word(0x0C) != 0 {
            pen.rewind();
        }
        is_stopped.then(|| widget.word(0x12))
    };
    if let Some(number) = number {
        pen.picture(icon_id(widget.byte(0x18), number), widget.point(0x08), widget.byte(0x19) == 0);
    }
}

/// Type 02.
pub(super) fn slider(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let value = Part(widget.byte(0x18)).of(pen.word(widget.address(6)));
    let track = (widget.word(0x0C).into(), widget.word(0x0E).into());
    let along =
        scale(value, (widget.signed(0x08), widget.signed(0x0A)), track) - i32::from(widget.byte(0x14));
    let across = widget.word(0x12).into();
    let at = if widget.byte(0x15) == 0 { Point::new(along, across) } else { Point::new(across, along) };
    pen.picture(icon_id(widget.byte(0x16), widget.word(0x10)), at, widget.byte(0x17) == 0);
}

/// Type 06.
pub(super) fn bits(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let value = pen.word(widget.address(6));
    let (direction, pitch) = (widget.byte(0x0D), widget.word(0x1C).into());
    let step = if direction & 1 == 0 { Point::new(pitch, 0) } else { Point::new(0, pitch) };
    let shown = (0..16).filter(|bit| widget.word(0x0A) >> bit & 1 == 1);
    for (place, bit) in (0..).zip(shown) {
        let state = usize::from(value >> bit & 1);
        let (first, last) = (widget.word(0x10 + 4 * state), widget.word(0x12 + 4 * state));
        let number = match widget.bit_looks()[state] {
            BitLook::Nothing => continue,
            BitLook::Animated if first != last => frame(first, last, pen.advance(1, u64::MAX)),
            BitLook::Still | BitLook::Animated => first,
        };
        let at = widget.point(0x18) + step * if direction & 2 == 0 { place } else { bit };
        pen.picture(icon_id(widget.byte(0x0F), number), at, widget.byte(0x0E) == 0);
    }
}

/// Type 05.
pub(super) fn needle(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let value = Part(widget.byte(0x1A)).of(pen.word(widget.address(6)));
    let values = (widget.signed(0x12), widget.signed(0x14));
    let (start, end) = (i32::from(widget.word(0x16)), i32::from(widget.word(0x18)));
    if (values.0.min(values.1)..=values.0.max(values.1)).contains(&value) {
        let angle = scale(value, values, (start, if end < start { end + TURN } else { end }));
        let icon = icon_id(widget.byte(0x1B), widget.word(0x08));
        turned(pen, icon, widget.point(0x0A), widget.point(0x0E), angle, widget.byte(0x1C) == 0);
    }
}

/// Type 12, with hands.
pub(super) fn clock_hands(pen: &mut Pen<'_, '_, '_>, widget: &Widget) {
    let [.., hour, minute, second, _] = pen.time().map(i32::from);
    for (hand, angle) in [(0x0C, 60 * hour + minute), (0x12, 12 * minute), (0x18, 12 * second)] {
        if widget.word(hand) != 0xFFFF {
            let icon = icon_id(widget.byte(0x1E), widget.word(hand));
            turned(pen, icon, widget.point(hand + 2), widget.point(0x08), angle, true);
        }
    }
}

/// Draws an icon with its `pivot` at `centre`, turned clockwise.
fn turned(
    pen: &mut Pen<'_, '_, '_>,
    icon: PictureId,
    pivot: Point,
    centre: Point,
    angle: i32,
    is_transparent: bool,
) {
    let Some((mut paste, _)) = pen.find(icon, is_transparent) else { return };
    paste.at = centre - pivot;
    let angle = angle.rem_euclid(TURN) as u16;
    if let Ok(area) = pen.io.paste_rotated(paste, centre, angle, Area::EMPTY) {
        let look = (icon, pivot, centre, angle, is_transparent);
        pen.draw(area, look, |io, clip| io.paste_rotated(paste, centre, angle, clip).map(drop));
    }
}
