//! Builds the narrow fonts.

use std::cell::LazyCell;
use std::collections::HashMap;

use crate::bitmap::{self, Bitmap};
use crate::{Font, grid, is_enabled, outlines, repertoire};

/// Ascending by height and then width, as the look-up needs them.
#[rustfmt::skip]
const CELLS: [(usize, usize); 22] = [
    (6, 8), (8, 8), (8, 10), (6, 12), (8, 12), (8, 16), (10, 20), (12, 24), (14, 28), (16, 32), (20, 40),
    (24, 48), (28, 56), (32, 64), (48, 64), (40, 80), (44, 80), (48, 96), (56, 112), (64, 120), (64, 128),
    (100, 200),
];
/// Cells up to this height have ready-made bitmaps, and take only their gaps from outlines.
const TALLEST_BITMAP: usize = 32;
/// Letters whose edges mark the baseline, the x-height, the cap height and the crossbars.
const ALIGNMENT_LETTERS: &str = "EHTezp_";

pub(crate) fn enabled_fonts() -> Vec<Font> {
    let characters: Vec<char> = repertoire::narrow_basics().chain(repertoire::narrow_extras()).collect();
    let mut builders: Vec<Builder> = CELLS
        .into_iter()
        .filter(|(width, height)| is_enabled(&format!("ascii-{width}x{height}")))
        .map(|(width, height)| Builder::new(width, height, characters.len()))
        .collect();
    for (slot, &character) in characters.iter().enumerate() {
        let master = LazyCell::new(|| outlines::narrow_master(character));
        for builder in builders.iter_mut().filter(|builder| slot < builder.font.glyph_count) {
            let glyph = builder.ready_made.remove(&character).unwrap_or_else(|| {
                master.sample(&grid::fit(&master.column_edges, builder.font.width), &builder.row_lines)
            });
            builder.font.bitmaps.extend(glyph.rows);
        }
    }
    builders.into_iter().map(|builder| builder.font).collect()
}

struct Builder {
    font: Font,
    ready_made: HashMap<char, Bitmap>,
    /// Shared by every glyph, so that letters line up.
    row_lines: Vec<usize>,
}

impl Builder {
    fn new(width: usize, height: usize, full_count: usize) -> Self {
        // Firmware that has no room for a Chinese font has none for Greek and Cyrillic either.
        let is_minimal = (width, height) == (8, 16) && !is_enabled("gbk-16");
        let glyph_count = if is_minimal { repertoire::narrow_basics().count() } else { full_count };
        Self {
            font: Font { width, height, glyph_count, bitmaps: Vec::new() },
            ready_made: if height <= TALLEST_BITMAP {
                bitmap::read_hex(width, height)
            } else {
                HashMap::new()
            },
            row_lines: grid::fit(&alignment_edges(), height),
        }
    }
}

fn alignment_edges() -> Vec<f32> {
    ALIGNMENT_LETTERS
        .chars()
        .map(|letter| outlines::narrow_master(letter).row_edges)
        .reduce(|first, second| first.iter().zip(second).map(|(a, b)| a.max(b)).collect())
        .unwrap_or_default()
}
