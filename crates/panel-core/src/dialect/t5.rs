//! The layouts of DWIN's T5UIC1 that the Ender-3 V3 SE's screen has too.

use super::Fields;
use crate::op::{Flow, Font, Ink, Number, Padding, Shift, Text};
use crate::{Area, Color, Direction, Fault, Point};

/// The heights of the fonts, by size code.
pub(super) const HEIGHTS: [u32; 10] = [12, 16, 20, 24, 28, 32, 40, 48, 56, 64];

/// Two corners. If they are the wrong way round, the area is empty.
pub(super) fn corners(f: &mut Fields<'_>) -> Result<Area, Fault> {
    let (first, last) = (f.point("from")?, f.point("to")?);
    Ok(Area::new(first.x, first.y, last.x, last.y))
}

pub(super) const SHIFT_LAYOUT: &str = "mode distance:2 colour RECT";

pub(super) fn shift(f: &mut Fields<'_>) -> Result<Shift, Fault> {
    const WAYS: [Direction; 4] = [Direction::Left, Direction::Right, Direction::Up, Direction::Down];
    let mode = f.code("mode")?;
    let distance = f.word("distance")?;
    let gap = Ink::Color(f.color("colour")?);
    let area = corners(f)?;
    let way = WAYS.get(usize::from(mode & 0x0F)).ok_or(Fault::OutOfRange("mode", mode.into()))?;
    Ok(Shift::new(area, *way, distance, (mode >= 0x80).then_some(gap)))
}

pub(super) fn style(
    at: Point,
    font: Font,
    [foreground, background]: [Color; 2],
    opaque: bool,
) -> Text<'static> {
    let foreground = Some(Ink::Color(foreground));
    let background = opaque.then_some(Ink::Color(background));
    Text { foreground, background, flow: Flow::SingleLine, ..Text::new(at, font) }
}

pub(super) const NUMBER_LAYOUT: &str = "mode foreground background digits decimals X Y value (1 to 8 bytes)";

/// A number in the font that `font` gives for its size code. `forced` are mode bits that count as set.
pub(super) fn number(
    f: &mut Fields<'_>,
    font: fn(u8) -> Result<Font, Fault>,
    forced: u8,
) -> Result<Number, Fault> {
    let mode = f.code("mode")? | forced;
    let colors = [f.color("foreground")?, f.color("background")?];
    let digits = f.between("digits", 1, 0..=20)?;
    let decimals = f.between("decimals", 1, 0..=20 - digits)?;
    let at = f.point("at")?;
    let font = font(mode & 0x0F)?;
    let bytes = f.bytes("value", f.len().clamp(1, 8))?;
    let negative = mode & 0x40 != 0 && bytes[0] >= 0x80;
    let bits =
        bytes.iter().fold(if negative { u64::MAX } else { 0 }, |bits, &byte| bits << 8 | u64::from(byte));
    Ok(Number {
        text: style(at, font, colors, mode >= 0x80),
        magnitude: if negative { bits.wrapping_neg() } else { bits },
        negative,
        sign_cell: false,
        digits: digits as u8,
        decimals: decimals as u8,
        padding: [Padding::None, Padding::None, Padding::Spaces, Padding::Zeros][usize::from(mode >> 4 & 3)],
    })
}
