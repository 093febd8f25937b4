//! The pictures and glyphs that have been decoded.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use panel_core::Storage;

use crate::file::{FileError, Font, Glyph, Picture, Stored};

/// Ten screens of 800×480. When it is full, the cache starts again.
const BUDGET: usize = 8 << 20;
/// What an entry takes besides its pixels.
const OVERHEAD: usize = 64;
/// Decoding so many bytes takes about as long as running a statement.
const BYTES_PER_STEP: usize = 64;

/// What fails to decode is kept as empty, so that it is reported once.
#[derive(Default)]
pub(crate) struct Cache {
    pictures: BTreeMap<u16, Vec<u16>>,
    maps: BTreeMap<u8, Vec<u8>>,
    glyphs: BTreeMap<(u8, u16), Option<Glyph>>,
    bytes: usize,
}

impl Cache {
    pub(super) fn picture(
        &mut self,
        storage: &mut dyn Storage,
        number: u16,
        picture: &Picture,
        steps: &mut u32,
    ) -> Result<&[u16], FileError> {
        if !self.pictures.contains_key(&number) {
            let decoded = Stored::open(storage).and_then(|mut file| picture.decode(&mut file));
            self.make_room(2 * decoded.as_ref().map_or(0, Vec::len), steps);
            let pixels = self.pictures.entry(number).or_default();
            *pixels = decoded?;
        }
        Ok(&self.pictures[&number])
    }

    pub(super) fn glyph(
        &mut self,
        storage: &mut dyn Storage,
        (number, font): (u8, &Font),
        code: u16,
        steps: &mut u32,
    ) -> Result<Option<&Glyph>, FileError> {
        if !self.glyphs.contains_key(&(number, code)) {
            let decoded = Stored::open(storage).and_then(|mut file| {
                if !self.maps.contains_key(&number) {
                    let map = font.map(&mut file)?;
                    self.make_room(map.len(), steps);
                    self.maps.insert(number, map);
                }
                font.glyph(&mut file, &self.maps[&number], code)
            });
            self.make_room(decoded.iter().flatten().map(|glyph| glyph.coverage.len()).sum(), steps);
            let glyph = self.glyphs.entry((number, code)).or_default();
            *glyph = decoded?;
        }
        Ok(self.glyphs[&(number, code)].as_ref())
    }

    fn make_room(&mut self, bytes: usize, steps: &mut u32) {
        let bytes = bytes + OVERHEAD;
        if self.bytes + bytes > BUDGET {
            *self = Self::default();
        }
        self.bytes += bytes;
        *steps = steps.saturating_add((bytes / BYTES_PER_STEP) as u32);
    }
}
