//! The outline fonts, and where a character of theirs sits in a cell.

use std::fs;
use std::sync::LazyLock;

use fontdue::{Font, FontSettings};

use crate::master::Master;

static LATIN: LazyLock<Font> = LazyLock::new(|| load("latin.ttf", NARROW.pixels_per_em));
static HANZI: LazyLock<Font> = LazyLock::new(|| load("hanzi.ttf", SQUARE.pixels_per_em));
static SYMBOLS: LazyLock<Font> = LazyLock::new(|| load("symbols.otf", NARROW.pixels_per_em));

/// The part of the design space that fills a cell, in pixels of the master.
pub(crate) struct Frame {
    pixels_per_em: f32,
    /// A glyph's advance is centred in this width. `None` makes the advance fill the cell.
    width: Option<usize>,
    height: usize,
    above_baseline: i32,
}

/// Just holds accented capitals and descenders, which centres capitals on the Chinese characters.
const NARROW: Frame = Frame { pixels_per_em: 680.0, width: None, height: 800, above_baseline: 636 };
/// The em square, which leaves about 4% of the cell blank on each side.
pub(crate) const SQUARE: Frame =
    Frame { pixels_per_em: 256.0, width: Some(256), height: 256, above_baseline: 220 };
/// The em square without its margins, for cells that have no pixel to spare.
pub(crate) const TIGHT_SQUARE: Frame =
    Frame { pixels_per_em: 256.0, width: Some(236), height: 236, above_baseline: 210 };

pub(crate) fn narrow_master(character: char) -> Master {
    draw(character, &[&LATIN, &SYMBOLS], &NARROW)
}

pub(crate) fn square_master(character: char, frame: &Frame) -> Master {
    draw(character, &[&HANZI, &SYMBOLS, &LATIN], frame)
}

fn load(name: &str, scale: f32) -> Font {
    let path = format!("data/outlines/{name}");
    let bytes = fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    Font::from_bytes(bytes, FontSettings { scale, ..FontSettings::default() })
        .unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn draw(character: char, fonts: &[&LazyLock<Font>], frame: &Frame) -> Master {
    let font = fonts
        .iter()
        .find(|font| font.has_glyph(character))
        .unwrap_or_else(|| panic!("no outline for {character:?}"));
    let (ink, coverage) = font.rasterize(character, frame.pixels_per_em);

    let advance = ink.advance_width as i32;
    let frame_width = frame.width.unwrap_or(advance as usize);
    let (left, width) = contain(ink.xmin + (frame_width as i32 - advance) / 2, ink.width, frame_width);
    let (top, height) =
        contain(frame.above_baseline - ink.ymin - ink.height as i32, ink.height, frame.height);

    let mut canvas = vec![0; width * height];
    for (y, row) in coverage.chunks(ink.width.max(1)).enumerate() {
        canvas[(top + y) * width + left..][..row.len()].copy_from_slice(row);
    }
    Master::new(&canvas, width)
}

/// Moves ink that overhangs a frame into it, and grows a frame that is too small, so that nothing
/// is clipped. Returns the ink's start and the frame's length.
fn contain(ink_start: i32, ink_length: usize, frame_length: usize) -> (usize, usize) {
    let length = frame_length.max(ink_length);
    ((ink_start.max(0) as usize).min(length - ink_length), length)
}
