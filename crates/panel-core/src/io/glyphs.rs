//! Finds each character's glyph: in a font library if it is there, and otherwise built in.

use super::{Io, canvas, note_step};
use crate::op::{Code, Font, Index, Library};
use crate::raster::{Bitmap, Brush};
use crate::watch::{Content, Step, Strokes};
use crate::{Area, Fault, Key, Outcome, Size, Storage, StorageError, built};

/// The sizes of the flash slots that libraries are kept in.
const SLOTS: [u32; 2] = [128 << 10, 1 << 20];

/// Stands in for the library of a font that has none, since storage may hold glyphs for every font.
const NO_LIBRARY: u8 = 0xFF;

/// Where a bitmap glyph is.
#[derive(Clone, Copy)]
pub(super) struct StoredGlyph {
    library: u8,
    offset: u32,
    size: Size,
}

/// The libraries of a font that storage has, with their lengths.
pub(super) struct Libraries([Option<(Library, u32)>; 2]);

impl Libraries {
    pub(super) fn new(storage: &mut dyn Storage, font: &Font) -> Self {
        // An outline font has no length, and may still have glyphs.
        Self(font.libraries.map(|library| {
            library.map(|library| (library, storage.length(Key::Library(library.number)).unwrap_or(0)))
        }))
    }

    /// The first library that reaches as far as `code`.
    pub(super) fn find(&self, storage: &mut dyn Storage, code: Code) -> Option<StoredGlyph> {
        self.0.iter().flatten().filter(|(_, length)| *length > 0).find_map(|&(library, length)| {
            let size = Size::new(library.glyph.0.into(), library.glyph.1.into());
            let bytes = Bitmap::stride(size) as u32 * size.height;
            let offset = match library.index {
                Index::Banks if built::FONT_BANKS => in_banks(code, size, length)?,
                order => library.offset + index(order, code)? * bytes,
            };
            let stored = StoredGlyph { library: library.number, offset, size };
            (offset + bytes <= length || read(storage, stored, bytes - 1, &mut [0]).is_ok()).then_some(stored)
        })
    }
}

/// Where a glyph is in a library of `length` bytes that is ordered by [`Index::Banks`].
fn in_banks(code: Code, size: Size, length: u32) -> Option<u32> {
    let bytes = |size: Size| Bitmap::stride(size) as u32 * size.height;
    if length == 128 * bytes(size) || length == 256 * bytes(size) {
        return Some(index(Index::Code, code)? * bytes(size));
    }
    // A power of two is the length of a font of one other size.
    if length.is_power_of_two() || size.height != 2 * size.width || !(4..=64).contains(&size.width) {
        return None;
    }
    let bank: u32 = (4..size.width).map(|width| 128 * bytes(Size::new(width, 2 * width))).sum();
    Some(bank + index(Index::Ascii, code)? * bytes(size))
}

fn index(index: Index, code: Code) -> Option<u32> {
    let pair = || {
        let gbk = match code {
            Code::Gbk(gbk) => gbk,
            Code::Unicode(character) if Font::is_wide(code) => panel_fonts::to_gbk(character)?,
            Code::Unicode(_) => return None,
        };
        Some(gbk.to_be_bytes().map(u32::from))
    };
    match (index, code) {
        (Index::Code, Code::Unicode(character @ ..='\u{FFFF}')) => Some(character.into()),
        (Index::Ascii, Code::Unicode(character)) if character.is_ascii() => Some(character.into()),
        (Index::Gb2312, _) => match pair()? {
            [high @ 0xA1..=0xFE, low @ 0xA1..=0xFE] => Some(94 * (high - 0xA1) + low - 0xA1),
            _ => None,
        },
        (Index::Gbk, _) => match pair()? {
            [high @ 0x81..=0xFE, low @ 0x40..=0xFE] => {
                Some(190 * (high - 0x81) + low - 0x40 - u32::from(low > 0x7F))
            }
            _ => None,
        },
        _ => None,
    }
}

/// Reads part of a glyph. A library that exactly fills its slot goes on in the next one.
fn read(
    storage: &mut dyn Storage,
    stored: StoredGlyph,
    skip: u32,
    bytes: &mut [u8],
) -> Result<(), StorageError> {
    let key = Key::Library(stored.library);
    let offset = stored.offset + skip;
    storage.read(key, offset, bytes).or_else(|error| {
        let length = storage.length(key).ok().filter(|length| SLOTS.contains(length)).ok_or(error)?;
        let (head, tail) = bytes.split_at_mut(bytes.len().min(length.saturating_sub(offset) as usize));
        storage.read(key, offset.min(length), head)?;
        storage.read(Key::Library(stored.library.wrapping_add(1)), offset.saturating_sub(length), tail)
    })
}

impl Io<'_> {
    /// Draws the part of `cell` that is in `clip`.
    pub(super) fn glyph(
        &mut self,
        font: &Font,
        code: Code,
        stored: Option<StoredGlyph>,
        cell: Area,
        clip: Area,
        brush: Brush,
    ) -> Outcome {
        let area = cell.intersection(clip);
        let is_hidden = area.intersection(self.screen()).is_empty();
        // Tools weigh the ink that does not show, too.
        if is_hidden && !cfg!(feature = "trace") {
            return Ok(());
        }
        if let Some(stored) = stored {
            let outcome = self.stored_glyph(stored, cell, clip, brush);
            self.note_drawn(Content::Told, area);
            return if is_hidden { Ok(()) } else { outcome };
        }
        let mut canvas = canvas(self.surface, area);
        let library = font.libraries[0].map_or(NO_LIBRARY, |library| library.number);
        let (strokes, content) = if let Some(rows) = self.storage.glyph(library, code, cell.size()) {
            let bitmap = Bitmap { rows, size: cell.size(), smooth: false };
            canvas.bitmap(cell, &bitmap, brush);
            (Strokes::Bitmap(bitmap, brush), Content::Told)
        } else {
            canvas.character(font, cell, code, brush);
            (Strokes::BuiltIn(font, code, brush), Content::Character(font, cell, code, brush))
        };
        let outcome = canvas.finish();
        note_step(self.surface, self.board, Step::Glyph { cell, clip, strokes });
        self.note_drawn(content, area);
        outcome
    }

    /// The largest glyphs do not fit in the scratch memory, so all are drawn in bands of rows.
    fn stored_glyph(&mut self, stored: StoredGlyph, cell: Area, clip: Area, brush: Brush) -> Outcome {
        let buffer = self.state.scratch();
        let stride = Bitmap::stride(stored.size);
        let band = (buffer.len() / stride.max(1)) as u32;
        let screen_row = |row: u32| cell.top + (row * cell.size().height).div_ceil(stored.size.height) as i32;
        for first in (0..stored.size.height).step_by(band as usize) {
            let height = band.min(stored.size.height - first);
            let rows = &mut buffer[..height as usize * stride];
            read(self.storage, stored, first * stride as u32, rows)
                .map_err(|error| Fault::Unreadable(Key::Library(stored.library), error))?;
            let cell = Area { top: screen_row(first), bottom: screen_row(first + height) - 1, ..cell };
            let bitmap = Bitmap { rows, size: Size::new(stored.size.width, height), smooth: false };
            let mut canvas = canvas(self.surface, cell.intersection(clip));
            canvas.bitmap(cell, &bitmap, brush);
            canvas.finish()?;
            let strokes = Strokes::Bitmap(bitmap, brush);
            note_step(self.surface, self.board, Step::Glyph { cell, clip, strokes });
        }
        Ok(())
    }
}

impl StoredGlyph {
    /// Whether the glyph is drawn in a font's full-width cell.
    pub(super) fn is_square(self) -> bool {
        self.size.width == self.size.height
    }
}
