//! A font of one cell size, and the choice among sizes.

use crate::Glyph;

/// Equal-sized glyphs, back to back in slot order. A font with fewer characters just ends earlier.
pub(crate) struct Font {
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) bitmaps: &'static [u8],
}

impl Font {
    fn glyph(&self, slot: usize) -> Option<Glyph> {
        let length = usize::from(self.width).div_ceil(8) * usize::from(self.height);
        let rows = self.bitmaps.get(slot * length..(slot + 1) * length)?;
        Some(Glyph { width: self.width, height: self.height, rows })
    }
}

/// `fonts` ascend by height and then width, so an exact fit is the first that is large enough.
pub(crate) fn best_glyph(fonts: &[Font], slot: usize, width: u16, height: u16) -> Option<Glyph> {
    fonts
        .iter()
        .filter(|font| font.width >= width && font.height >= height)
        .find_map(|font| font.glyph(slot))
        .or_else(|| fonts.iter().rev().find_map(|font| font.glyph(slot)))
}
