//! The fonts that records name: one-bit libraries, grey ones, and the built-in glyphs where there is none.

use panel_core::op::{Code, Font, Index};
use panel_core::{Area, Color, Fault, Io, Key, Point, Size};

use super::Pen;
use crate::files::Record;
use crate::system::Outcome;

/// The length of font 0, which has ASCII in every width. A file as long is the same under any number.
const BANKS_LENGTH: u32 = 3_082_752;
const GREY_SIGNATURE: &[u8] = b"DGUS_2";
/// At offset 0F, in a grey font with 256 codes.
const EIGHT_BIT_MARK: [u8; 3] = [0x00, 0x00, 0x80];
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

    /// A grey font at `scale`, and whether its strings are UTF-16. If `library` is none, built-in glyphs of 16x32
    /// take that scale.
    pub(super) fn grey(io: &mut Io<'_>, library: u8, scale: u8) -> (Self, bool) {
        let scale = if scale == 0 { UNSCALED } else { scale.into() };
        let mut header = [0; 0x16];
        if io.storage().read(Key::Library(library), 0, &mut header).is_err()
            || !header.starts_with(GREY_SIGNATURE)
        {
            return (Self::by_code(io, 0, Size::new(16, 32) * scale / UNSCALED), true);
        }
        let stored = Size::new(header[0x14].into(), header[0x15].into());
        let face = Self { library, cell: stored * scale / UNSCALED, kind: Kind::Grey(stored) };
        (face, header[0x0F..0x12] != EIGHT_BIT_MARK)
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
            Kind::Grey(stored) => match self.grey_entry(io, character) {
                [_, mark, ..] if mark >> 4 != 0x0F || clip.is_empty() => Ok(()),
                entry => {
                    let glyph = GreyGlyph {
                        key: Key::Library(self.library),
                        offset: entry.long(1) % (1 << 28),
                        stored,
                    };
                    glyph.draw(io, cell, color, clip)
                }
            },
        });
    }

    /// The advance of a character in a grey font, and then its offset. That starts with F unless it has no glyph.
    fn grey_entry(&self, io: &mut Io<'_>, character: Character) -> [u8; 5] {
        let mut entry = [0; 5];
        if let Code::Unicode(code) = character.code {
            // A font that ends early has no such character.
            _ = io.storage().read(Key::Library(self.library), GREY_INDEX + 5 * u32::from(code), &mut entry);
        }
        entry
    }
}

struct GreyGlyph {
    key: Key,
    offset: u32,
    stored: Size,
}

impl GreyGlyph {
    /// Each pixel of `cell` takes the mean of the stored ones that it covers.
    fn draw(&self, io: &mut Io<'_>, cell: Area, color: Color, clip: Area) -> Outcome {
        const PIECE: usize = 64;
        let covered = |place: i32, stored: u32, side: u32| {
            let first = place as u32 * stored / side;
            first..((place as u32 + 1) * stored).div_ceil(side)
        };
        let stride = self.stored.width.div_ceil(2);
        for y in clip.top..=clip.bottom {
            let rows = covered(y - cell.top, self.stored.height, cell.size().height);
            for left in (clip.left..=clip.right).step_by(PIECE) {
                let piece = Area::new(left, y, clip.right.min(left + PIECE as i32 - 1), y);
                let mut levels = [0; PIECE];
                for row in rows.clone() {
                    let mut nibbles = [0; 128];
                    io.storage()
                        .read(self.key, self.offset + row * stride, &mut nibbles[..stride as usize])
                        .map_err(|error| Fault::Unreadable(self.key, error))?;
                    let nibble = |column: u32| {
                        u32::from(nibbles[column as usize / 2] >> (4 - 4 * (column % 2)) & 0x0F)
                    };
                    for (x, level) in (left..=piece.right).zip(&mut levels) {
                        let columns = covered(x - cell.left, self.stored.width, cell.size().width);
                        *level += 17 * columns.clone().map(nibble).sum::<u32>() / columns.len() as u32;
                    }
                }
                io.blend_glyph(piece, &levels.map(|level| (level / rows.len() as u32) as u8), color, clip)?;
            }
        }
        Ok(())
    }
}
