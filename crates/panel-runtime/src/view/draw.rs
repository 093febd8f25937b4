//! Outlines and text for the test card and for notices.

use panel_core::{Area, Point};
use panel_fonts::Code;

use crate::Picture;

/// Draws the outermost pixels of `area`.
pub(crate) fn outline(picture: &mut Picture, area: Area, color: u16) {
    for edge in [
        Area { bottom: area.top, ..area },
        Area { top: area.bottom, ..area },
        Area { right: area.left, ..area },
        Area { left: area.right, ..area },
    ] {
        picture.fill(edge, color);
    }
}

/// Writes one line around `centre`, in cells half as wide as `height`.
pub(crate) fn text(picture: &mut Picture, centre: Point, height: i32, color: u16, text: &str) {
    let width = height / 2;
    let start = centre - Point::new(width * text.chars().count() as i32, height) / 2;
    for (place, character) in (0..).zip(text.chars()) {
        let Some(glyph) = panel_fonts::glyph(Code::Unicode(character), width as u16, height as u16) else {
            continue;
        };
        for cell in 0..width * height {
            let (x, y) = (cell % width, cell / width);
            let column = (x * i32::from(glyph.width) / width) as usize;
            let row = (y * i32::from(glyph.height) / height) as usize;
            if glyph.rows[row * usize::from(glyph.width.div_ceil(8)) + column / 8] & (0x80 >> (column % 8))
                != 0
            {
                let at = start + Point::new(place * width + x, y);
                picture.fill(Area::between(at, at), color);
            }
        }
    }
}
