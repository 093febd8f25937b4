//! Moves pixels from storage to a canvas.

use super::Outcome;
use crate::op::{Paste, Transparency};
use crate::raster::Canvas;
use crate::{Area, Fault, Key, PictureHeader, PictureId, Point, Storage, StorageError};

/// Pixels that are blended at a time, on the stack.
const PIECE: usize = 64;

/// A [`Paste`] whose picture has been found.
pub(super) struct Blit {
    paste: Paste,
    header: PictureHeader,
    /// From the screen to the picture.
    offset: Point,
    /// Where it goes, before clipping.
    pub(super) target: Area,
}

pub(super) fn header(storage: &mut dyn Storage, picture: PictureId) -> Result<PictureHeader, Fault> {
    let (key, mut bytes): (Key, [u8; PictureHeader::LENGTH]) = (Key::Picture(picture), Default::default());
    storage
        .read(key, 0, &mut bytes)
        .and_then(|()| PictureHeader::from_bytes(bytes).ok_or(StorageError::Damaged))
        .map_err(|error| Fault::Unreadable(key, error))
}

impl Blit {
    pub(super) fn new(storage: &mut dyn Storage, paste: Paste) -> Result<Self, Fault> {
        let header: PictureHeader = header(storage, paste.picture)?;
        let whole: Area = Area::of(header.size());
        let source: Area = paste.source.unwrap_or(whole);
        if source.intersection(whole).is_empty() || paste.frame >= header.frames {
            return Err(Fault::Unsupported("the cut lies outside its picture"));
        }
        let offset: Point = source.corner() - paste.at;
        Ok(Self { paste, header, offset, target: source.intersection(whole).moved(-offset) })
    }

    pub(super) fn is_opaque(&self) -> bool {
        !self.header.alpha && self.paste.transparency == Transparency::None
    }

    pub(super) fn draw(&self, storage: &mut dyn Storage, canvas: &mut Canvas<'_>) -> Outcome {
        self.copy(storage, canvas).map_err(|error| Fault::Unreadable(Key::Picture(self.paste.picture), error))
    }

    fn copy(&self, storage: &mut dyn Storage, canvas: &mut Canvas<'_>) -> Result<(), StorageError> {
        let area: Area = self.target.intersection(canvas.clip());
        if area.is_empty() {
            return Ok(());
        }
        if let Some(memory) = canvas.memory().filter(|_| self.is_opaque()) {
            let whole_rows: bool = area.width() == usize::from(self.header.width);
            return match memory.block(area).filter(|_| whole_rows) {
                Some(block) => self.colors(storage, area.corner(), block),
                None => (area.top..=area.bottom)
                    .try_for_each(|y| self.colors(storage, Point::new(area.left, y), memory.row(area, y))),
            };
        }
        let mut corner: [u16; 1] = [0];
        let stencil: bool = matches!(self.paste.transparency, Transparency::Stencil(_));
        self.colors(storage, if stencil { -self.offset } else { self.target.corner() }, &mut corner)?;
        for piece in area.pieces(PIECE) {
            let (mut colors, mut alpha): ([u16; PIECE], [u8; PIECE]) = ([0; PIECE], [u8::MAX; PIECE]);
            let (colors, alpha): (&mut [u16], &mut [u8]) =
                (&mut colors[..piece.width()], &mut alpha[..piece.width()]);
            self.colors(storage, piece.corner(), colors)?;
            if self.header.alpha {
                storage.read(Key::Picture(self.paste.picture), self.offsets(piece.corner()).1, alpha)?;
            }
            for (alpha, color) in alpha.iter_mut().zip(colors.iter_mut()) {
                *alpha = match self.paste.transparency {
                    Transparency::Corner if *color == corner[0] => 0,
                    Transparency::Stencil(_) if *color == corner[0] && !self.header.alpha => 0,
                    Transparency::Stencil(ink) => {
                        *color = ink.0;
                        *alpha
                    }
                    Transparency::Opacity(opacity) => (u16::from(*alpha) * u16::from(opacity) / 255) as u8,
                    _ => *alpha,
                };
            }
            canvas.blend(piece.corner(), colors, alpha);
        }
        Ok(())
    }

    /// Reads the pixels that belong from `at` on the screen onward.
    fn colors(&self, storage: &mut dyn Storage, at: Point, pixels: &mut [u16]) -> Result<(), StorageError> {
        storage.read(
            Key::Picture(self.paste.picture),
            self.offsets(at).0,
            bytemuck::cast_slice_mut(pixels),
        )?;
        pixels.iter_mut().for_each(|pixel| *pixel = u16::from_le(*pixel));
        Ok(())
    }

    fn offsets(&self, at: Point) -> (u32, u32) {
        self.header.offsets(self.paste.frame, at.x + self.offset.x, at.y + self.offset.y)
    }
}
