//! The outlines of characters, placed in their cells as the built-in bitmaps are.
//!
//! Each outline is read from the font file when it is drawn, so no font is ever loaded whole.

use std::sync::LazyLock;

use panel_core::{Area, Size};
use panel_fonts::{Code, outlines};
use tiny_skia::{Path, PathBuilder, Transform};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

type Font = LazyLock<Option<Face<'static>>>;

static LATIN: Font = LazyLock::new(|| Face::parse(outlines::LATIN, 0).ok());
static HANZI: Font = LazyLock::new(|| Face::parse(outlines::HANZI, 0).ok());
static SYMBOLS: Font = LazyLock::new(|| Face::parse(outlines::SYMBOLS, 0).ok());

/// A square glyph smaller than this belongs to a narrow font.
const SMALLEST_SQUARE: u32 = 12;
/// The height of a narrow cell and the part of it above the baseline, in ems.
const NARROW: (f32, f32) = (800.0 / 680.0, 636.0 / 680.0);
/// The same for a square cell.
const SQUARE: (f32, f32) = (1.0, 220.0 / 256.0);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Glyph {
    face: &'static Face<'static>,
    id: GlyphId,
    is_square: bool,
    cell: Area,
}

impl Glyph {
    /// The outline that stands for a built-in glyph of `size`, if there is one.
    pub(crate) fn find(code: Code, cell: Area, size: Size) -> Option<Self> {
        let character = match code {
            Code::Unicode(character) => character,
            Code::Gbk(code) => {
                let bytes = code.to_be_bytes();
                let text = encoding_rs::GBK.decode_without_bom_handling_and_without_replacement(&bytes)?;
                text.chars().next()?
            }
        };
        // Box drawing and blocks join up only as bitmaps.
        if matches!(character, '\u{2500}'..='\u{2595}') {
            return None;
        }
        let is_square = size.width == size.height && size.height >= SMALLEST_SQUARE;
        // The Chinese font joins the two parts of this sign, which then reads as 士.
        let prefers_hanzi = is_square && character != '±';
        let fonts = if prefers_hanzi { [&HANZI, &SYMBOLS, &LATIN] } else { [&LATIN, &SYMBOLS, &HANZI] };
        fonts.into_iter().find_map(|font| {
            let face = font.as_ref()?;
            Some(Self { face, id: face.glyph_index(character)?, is_square, cell })
        })
    }

    /// Its outline, in the panel's pixels.
    pub(crate) fn path(&self) -> Option<Path> {
        let mut pen = OutlinePath(PathBuilder::new());
        let ink = self.face.outline_glyph(self.id, &mut pen)?;
        let em = f32::from(self.face.units_per_em());
        let advance = f32::from(self.face.glyph_hor_advance(self.id)?);
        let ((height, ascent), width) = if self.is_square { (SQUARE, em) } else { (NARROW, advance) };
        let (left, width) = fit_ink((advance - width) / 2.0, width, ink.x_min, ink.x_max);
        let (bottom, height) = fit_ink((ascent - height) * em, height * em, ink.y_min, ink.y_max);
        let across = self.cell.size().width as f32 / width;
        let down = self.cell.size().height as f32 / height;
        let x = self.cell.left as f32 - left * across;
        let y = (self.cell.bottom + 1) as f32 + bottom * down;
        pen.0.finish()?.transform(Transform::from_row(across, 0.0, 0.0, -down, x, y))
    }
}

/// Moves and grows a frame's start and length until it holds the ink, so that nothing is clipped.
fn fit_ink(start: f32, length: f32, first: i16, last: i16) -> (f32, f32) {
    let first = f32::from(first);
    let last = f32::from(last);
    let length = length.max(last - first);
    (start.min(first).max(last - length), length)
}

struct OutlinePath(PathBuilder);

impl OutlineBuilder for OutlinePath {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
