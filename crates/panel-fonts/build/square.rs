//! Builds the square fonts.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::num::NonZero;
use std::thread::{self, ScopedJoinHandle};

use crate::bitmap::{self, Bitmap};
use crate::repertoire::Gbk;
use crate::{Font, is_enabled, outlines};

/// Ascending, as the look-up needs them.
const SIZES: [usize; 10] = [12, 16, 20, 24, 28, 32, 40, 48, 56, 64];
/// Sizes up to this have ready-made bitmaps, and take only their gaps from outlines.
const LARGEST_BITMAP: usize = 16;
/// The size whose ready-made box drawing is stretched to every other.
const BOX_SIZE: usize = 12;

/// What goes into one font.
struct Recipe {
    size: usize,
    glyph_count: usize,
    ready_made: HashMap<char, Bitmap>,
}

pub(crate) fn enabled_fonts(gbk: &Gbk) -> Vec<Font> {
    let recipes: Vec<Recipe> = SIZES.into_iter().filter_map(|size| Recipe::if_enabled(size, gbk)).collect();
    let mut fonts: Vec<Font> = recipes
        .iter()
        .map(|&Recipe { size, glyph_count, .. }| Font {
            width: size,
            height: size,
            glyph_count,
            bitmaps: Vec::new(),
        })
        .collect();
    for glyphs in parallel_map(gbk.slots.len(), |slot| draw_at_every_size(slot, gbk.slots[slot].1, &recipes))
    {
        for (font, glyph) in fonts.iter_mut().zip(glyphs) {
            font.bitmaps.extend(glyph.map(|glyph| glyph.rows).unwrap_or_default());
        }
    }
    fonts
}

impl Recipe {
    fn if_enabled(size: usize, gbk: &Gbk) -> Option<Self> {
        let glyph_count = if is_enabled(&format!("gbk-{size}")) {
            gbk.slots.len()
        } else if is_enabled(&format!("gb2312-{size}")) {
            gbk.gb2312_count
        } else {
            return None;
        };
        let mut ready_made: HashMap<char, Bitmap> = box_drawing(size).collect();
        if size <= LARGEST_BITMAP {
            ready_made.extend(bitmap::read_hex(size, size));
        }
        Some(Self { size, glyph_count, ready_made })
    }
}

fn draw_at_every_size(slot: usize, character: char, recipes: &[Recipe]) -> Vec<Option<Bitmap>> {
    let master = LazyCell::new(|| outlines::square_master(character, &outlines::SQUARE));
    let draw = |recipe: &Recipe| match recipe.ready_made.get(&character) {
        Some(glyph) => glyph.clone(),
        None if recipe.size <= LARGEST_BITMAP => fill_gap(character, recipe.size),
        None => master.fitted(recipe.size, recipe.size),
    };
    recipes.iter().map(|recipe| (slot < recipe.glyph_count).then(|| draw(recipe))).collect()
}

/// Draws an outline as the ready-made glyphs are drawn: a blank row above, a blank column right.
fn fill_gap(character: char, size: usize) -> Bitmap {
    let ink = outlines::square_master(character, &outlines::TIGHT_SQUARE).fitted(size - 1, size - 1);
    Bitmap::from_fn(size, size, |x, y| y > 0 && ink.is_ink(x, y - 1))
}

/// Box drawing and blocks. Stretching one bitmap set keeps them joined up; fitting each would not.
fn box_drawing(size: usize) -> impl Iterator<Item = (char, Bitmap)> {
    // The set's lines run through column 5 but row 6. Counting rows from the bottom makes both 5,
    // so that upright and level lines come out equally thick.
    let column = move |x| (2 * x + 1) * BOX_SIZE / (2 * size);
    let row = move |y| BOX_SIZE - 1 - column(size - 1 - y);
    bitmap::read_hex(BOX_SIZE, BOX_SIZE)
        .into_iter()
        .filter(|(character, _)| matches!(character, '\u{2500}'..='\u{2570}' | '\u{2580}'..='\u{2595}'))
        .map(move |(character, small)| {
            (character, Bitmap::from_fn(size, size, |x, y| small.is_ink(column(x), row(y))))
        })
}

/// Maps `0..count` on every core. The threads take turns, since the early slots are the costly ones.
fn parallel_map<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let share = |first| (first..count).step_by(threads).map(&work).collect();
    let mut shares: Vec<std::vec::IntoIter<T>> = thread::scope(|scope| {
        let workers: Vec<ScopedJoinHandle<Vec<T>>> =
            (0..threads).map(|first| scope.spawn(move || share(first))).collect();
        workers.into_iter().map(|worker| worker.join().expect("a worker panicked").into_iter()).collect()
    });
    (0..count).filter_map(|index| shares[index % threads].next()).collect()
}
