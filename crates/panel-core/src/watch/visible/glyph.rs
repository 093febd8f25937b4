//! Marks a glyph's ink on the map, and weighs it.

use super::map::{BLANK, InkMap};
use crate::raster::{Bitmap, Brush, Paint, built_in};
use crate::watch::Strokes;
use crate::{Area, Color, Point};

/// The least coverage of a pixel that is ink. It is low, so that thin strokes count.
const INK_COVERAGE: u8 = 64;

impl Strokes<'_> {
    /// Gives `owner` the ink that is in `clip`.
    pub(super) fn mark(self, map: &mut InkMap, cell: Area, clip: Area, owner: u16) {
        // Hollow glyphs are read as well as solid ones, but with neither paint nothing was drawn.
        let marker = |brush: Brush| Brush {
            set: if brush.set == Paint::NONE && brush.clear == Paint::NONE {
                Paint::NONE
            } else {
                Paint::solid(Color(owner))
            },
            clear: if brush.clear.color().is_some() { BLANK } else { Paint::NONE },
        };
        let mut canvas = map.canvas(cell.intersection(clip));
        let area = canvas.clip();
        match self {
            _ if area.is_empty() => {}
            Self::BuiltIn(font, code, brush) => canvas.character(font, cell, code, marker(brush)),
            Self::Bitmap(bitmap, brush) => canvas.bitmap(cell, &bitmap, marker(brush)),
            Self::Picture => canvas.fill(cell, Paint::solid(Color(owner))),
            Self::Coverage(coverage) => {
                for y in area.top..=area.bottom {
                    let Point { x, y: row } = Point::new(area.left, y) - cell.corner();
                    let coverage = &coverage[row as usize * cell.width() + x as usize..];
                    for (pixel, &coverage) in
                        map.row_mut(Area { top: y, bottom: y, ..area }).iter_mut().zip(coverage)
                    {
                        *pixel = if coverage >= INK_COVERAGE { owner } else { *pixel };
                    }
                }
            }
        }
    }

    /// How many pixels of ink it has when none is cut off. For a scaled glyph this is an estimate.
    pub(super) fn weight(self, cell: Area) -> u64 {
        let pixels = |area: Area| area.width() as u64 * area.height() as u64;
        let scaled = |bitmap: Bitmap<'_>, cell| {
            let set: u64 = bitmap.rows.iter().map(|byte| u64::from(byte.count_ones())).sum();
            set.saturating_mul(pixels(cell)) / pixels(Area::of(bitmap.size)).max(1)
        };
        match self {
            Self::BuiltIn(font, code, _) => match built_in(font, cell, code) {
                Some((bitmap, cell)) => scaled(bitmap, cell),
                None => 2 * (cell.width() + cell.height()) as u64,
            },
            Self::Bitmap(bitmap, _) => scaled(bitmap, cell),
            Self::Coverage(coverage) => {
                coverage.iter().take(pixels(cell) as usize).filter(|&&byte| byte >= INK_COVERAGE).count()
                    as u64
            }
            Self::Picture => pixels(cell),
        }
    }
}
