//! The fonts that records name: one-bit libraries, grey ones, and the built-in glyphs where there is none.

use panel_core::op::{Code, Font, Index};
use panel_core::{Area, Color, Fault, Io, Key, Point, Size};

use super::Pen;
use crate::files::Record;
use crate::system::Outcome;

/// The length of font 0, which has ASCII in every width. A file as long is the same under any number.
const BANKS_LENGTH: u32 = 3_082_752;
const GREY_SIGNATURE: &[u8] = b"DGUS_2";
const GREY_INDEX: u32 = 0x100;
/// A grey font's scale counts sixteenths.
const UNSCALED: u32 = 16;

/// A character, as its font finds it.
#[derive(Clone, Copy, Hash)]
pub(super) struct Character {
    pub(super) code: Code,
    /// Its place in a library whose order the core does not know.
    pub(super) index: Option<u32>,
}

/// A library, and the cell that its glyphs fill.
#[derive(Clone, Copy)]
pub(crate) struct Face {
    library: u8,
    pub(super) cell: Size,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Bitmap(Index),
    /// Four bits a pixel, in cells of this size before they are scaled.
    Grey(Size),
}

impl Face {
    /// Glyphs in the order of their codes. Font 0 takes its width from the height.
    pub(crate) fn by_code(io: &mut Io<'_>, library: u8, cell: Size) -> Self {
        if library == 0 || io.storage().length(Key::Library(library)) == Ok(BANKS_LENGTH) {
            let width = cell.height / 2;
            return Self { library, cell: Size::new(width, 2 * width), kind: Kind::Bitmap(Index::Banks) };
        }
        Self { library, cell, kind: Kind::Bitmap(Index::Code) }
    }

    /// Glyphs of two bytes, in the order `index`. Font 0 has none, so the built-in ones serve.
    pub(super) fn by_pair(library: u8, cell: Size, index: Index) -> Self {
        match library {
            0 => Self { library, cell: Size::new_equal(cell.height), kind: Kind::Bitmap(Index::Banks) },
            _ => Self { library, cell, kind: Kind::Bitmap(index) },
        }
    }

    /// A grey font at `scale`. If `library` is none, built-in glyphs of 16x32 take that scale.
    pub(super) fn grey(io: &mut Io<'_>, library: u8, scale: u8) -> Self {
        let mut header = [0; 0x16];
        let is_grey = io.storage().read(Key::Library(library), 0, &mut header).is_ok()
            && header.starts_with(GREY_SIGNATURE);
        let stored =
            if is_grey { Size::new(header[0x14].into(), header[0x15].into()) } else { Size::new(16, 32) };
        let cell = stored * if scale == 0 { UNSCALED } else { scale.into() } / UNSCALED;
        if is_grey { Self { library, cell, kind: Kind::Grey(stored) } } else { Self::by_code(io, 0, cell) }
    }

    pub(super) fn has_banks(&self) -> bool {
        matches!(self.kind, Kind::Bitmap(Index::Banks))
    }

    pub(super) fn font(&self, index: Option<u32>) -> Font {
        let mut font = Font::with_narrow(self.cell);
        font.wide = self.cell;
        let Kind::Bitmap(order) = self.kind else { return font };
        font = font.from_library(self.library, order);
        if let (Some(library), Some(index), Index::One) = (&mut font.libraries[0], index, order) {
            library.offset = index * self.cell.width.div_ceil(8) * self.cell.height;
        }
        font
    }

    /// For proportional spacing: how many columns of the glyph's cell to leave out at the left, and its advance.
    pub(super) fn trim(&self, io: &mut Io<'_>, character: Character) -> (i32, i32) {
        let width = self.cell.width as i32;
        if let Kind::Grey(stored) = self.kind {
            let advance = i32::from(self.grey_entry(io, character)[0]);
            return (0, (advance * width).checked_div(stored.width as i32).unwrap_or(0));
        }
        match io.ink(&self.font(character.index), character.code, self.cell) {
            ink if ink.is_empty() => (0, width / 2),
            ink => (ink.left, ink.size().width as i32 + (width / 8).max(1)),
        }
    }

    pub(super) fn draw(&self, pen: &mut Pen<'_, '_, '_>, character: Character, at: Point, color: Color) {
        let cell = Area::at(at, self.cell);
        pen.draw(cell, (self.library, character, color), |io, clip| match self.kind {
            _ if cell.is_empty() => Ok(()),
            Kind::Bitmap(_) => io.character(&self.font(character.index), character.code, cell, color, clip),
            Kind::Grey(stored) => {
                let entry = self.grey_entry(io, character);
                // Other marks than F are for the space and the line ends.
                if entry[1] >> 4 != 0x0F {
                    return Ok(());
                }
                (0..self.cell.height).try_for_each(|y| {
                    let row = entry.long(1) % (1 << 28)
                        + y * stored.height / self.cell.height * stored.width.div_ceil(2);
                    self.grey_row(
                        io,
                        stored,
                        row,
                        Area::at(at + Point::new(0, y as i32), Size::new(self.cell.width, 1)),
                        color,
                        clip,
                    )
                })
            }
        });
    }

    /// The advance of a character in a grey font, and then its offset.
    fn grey_entry(&self, io: &mut Io<'_>, character: Character) -> [u8; 5] {
        let mut entry = [0; 5];
        if let Code::Unicode(code) = character.code {
            // A font that ends early has no such character.
            _ = io.storage().read(Key::Library(self.library), GREY_INDEX + 5 * u32::from(code), &mut entry);
        }
        entry
    }

    fn grey_row(
        &self,
        io: &mut Io<'_>,
        stored: Size,
        offset: u32,
        row: Area,
        color: Color,
        clip: Area,
    ) -> Outcome {
        let key = Key::Library(self.library);
        let mut nibbles = [0; 128];
        io.storage()
            .read(key, offset, &mut nibbles[..stored.width.div_ceil(2) as usize])
            .map_err(|error| Fault::Unreadable(key, error))?;
        let mut coverage = [0; 64];
        for start in (0..self.cell.width).step_by(coverage.len()) {
            for (x, level) in (start..self.cell.width).zip(&mut coverage) {
                let column = x * stored.width / self.cell.width;
                *level = 17 * (nibbles[column as usize / 2] >> (4 - 4 * (column % 2)) & 0x0F);
            }
            let piece =
                Area::at(row.corner() + Point::new(start as i32, 0), Size::new(coverage.len() as u32, 1));
            io.blend_glyph(piece.intersection(row), &coverage, color, clip)?;
        }
        Ok(())
    }
}
