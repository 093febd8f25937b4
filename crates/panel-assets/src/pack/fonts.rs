//! The glyphs that go in an image.

use panel_core::op::Code;
use panel_core::{Size, Storage};
use panel_flash::{DEFAULT_GLYPH, ImageBuilder};

use super::PackError;
use crate::Assets;

/// Where full-width characters begin. A half-width cell gets none of them, but for `HALF_WIDTH_FORMS`.
const CJK: char = '\u{2E80}';
const HALF_WIDTH_FORMS: char = '\u{FF61}';

type Glyphs = Vec<(Code, Vec<u8>)>;

/// Adds, for each cell, the built-in font of exactly that size and every outline font in `assets`.
pub(super) fn add(builder: &mut ImageBuilder, assets: &mut Assets, cells: &[Size]) -> Result<(), PackError> {
    for &cell in cells {
        let Size { width, height } = cell;
        if width.max(height) > u8::MAX.into() {
            return Err(PackError::FontTooLarge(cell));
        }
        let codes = codes(cell);
        let mut fonts = vec![(None, collect(&codes, |code| built_in(code, cell)))];
        for library in Vec::from_iter(assets.outline_fonts()) {
            let glyph = |code| assets.glyph(library, code, cell).map(Vec::from);
            fonts.push((Some(library), collect(&codes, glyph)));
        }
        fonts.retain(|(_, glyphs)| !glyphs.is_empty());
        if fonts.is_empty() {
            return Err(PackError::NoFont(cell));
        }
        for (library, glyphs) in fonts {
            builder.font(library, cell, glyphs)?;
        }
        let bytes = (width.div_ceil(8) * height) as usize;
        if bytes > DEFAULT_GLYPH {
            log::warn!(
                "to draw {width}x{height} glyphs, the firmware must use FlashStorage<_, {bytes}> or larger"
            );
        }
    }
    Ok(())
}

/// Every code that a host may draw in such a cell.
fn codes(cell: Size) -> Vec<Code> {
    if 4 * cell.width <= 3 * cell.height {
        return ('\0'..CJK).chain(HALF_WIDTH_FORMS..='\u{FFFF}').map(Code::Unicode).collect();
    }
    ('\0'..='\u{2FFFF}').map(Code::Unicode).chain((0x8140..=0xFEFE).map(Code::Gbk)).collect()
}

fn collect(codes: &[Code], mut glyph: impl FnMut(Code) -> Option<Vec<u8>>) -> Glyphs {
    codes.iter().filter_map(|&code| Some((code, glyph(code)?))).collect()
}

fn built_in(code: Code, cell: Size) -> Option<Vec<u8>> {
    let glyph = panel_fonts::glyph(code, cell.width as u16, cell.height as u16)?;
    (Size::new(glyph.width.into(), glyph.height.into()) == cell).then(|| glyph.rows.into())
}
