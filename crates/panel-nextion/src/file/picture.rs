//! Pictures: plain or in runs, and perhaps stored turned.

use alloc::vec::Vec;

use panel_core::{MAX_SIDE, Size};

use super::FileError;
use super::source::{Fields, Result, Source};

const CORRUPT: FileError = FileError::Corrupt("pictures");
/// What precedes the pixels of a picture that may be packed.
const PREFIX: usize = 20;
/// Eight 4-bit run lengths, and eight colours.
const BLOCK: usize = 20;
/// These run lengths stand for eight runs of one pixel.
const SINGLES: u32 = 0x1111_111F;

/// The order in which a picture's or a glyph's pixels are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Turn(pub(crate) u8);

impl Turn {
    fn is_sideways(self) -> bool {
        matches!(self.0, 0x0B | 0x0D)
    }

    /// Puts the `width * height` items of `stored` in rows from the top.
    pub(crate) fn upright<T: Copy>(self, mut stored: Vec<T>, width: usize, height: usize) -> Vec<T> {
        if matches!(self.0, 0x0C | 0x0D) {
            stored.reverse();
        }
        if !self.is_sideways() {
            return stored;
        }
        let mut rows = Vec::with_capacity(stored.len());
        for y in 0..height {
            rows.extend((0..width).map(|x| stored[x * height + height - 1 - y]));
        }
        rows
    }
}

/// Where a picture is in its file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Picture {
    pub(crate) size: Size,
    pub(super) turn: Turn,
    /// Whether its data start with a prefix that says how they are packed.
    pub(super) prefixed: bool,
    pub(super) offset: u64,
    pub(super) length: u64,
}

impl Picture {
    pub(super) const HEADER: usize = 24;

    /// Reads a header whose offset counts from `base`.
    pub(super) fn new(header: &[u8], base: u64) -> Self {
        Self {
            size: Size::new(header.u16(12).into(), header.u16(14).into()),
            turn: Turn(header.u8(0)),
            prefixed: header.u8(3) != 0,
            offset: base + header.offset(8),
            length: header.offset(16),
        }
    }

    /// Its RGB565 pixels, in rows from the top.
    pub(crate) fn decode(&self, file: &mut dyn Source) -> Result<Vec<u16>> {
        let (width, height) = (self.size.width as usize, self.size.height as usize);
        if self.size.width.max(self.size.height) > MAX_SIDE {
            return Err(CORRUPT);
        }
        let count = width * height;
        let stored = if self.prefixed {
            let data = file.bytes(self.offset, self.length)?;
            let body = data.get(PREFIX..).ok_or(CORRUPT)?;
            match data.u8(0) {
                0 => colors(body.get(..2 * count).ok_or(CORRUPT)?),
                1 if self.turn.is_sideways() => unpack_rows(&data, height, width)?,
                1 => unpack_rows(&data, width, height)?,
                4 => {
                    let mut pixels = Vec::new();
                    unpack(body, count, &mut pixels)?;
                    pixels
                }
                coding => return Err(FileError::PictureCoding(coding)),
            }
        } else {
            colors(&file.bytes(self.offset, 2 * count as u64)?)
        };
        Ok(self.turn.upright(stored, width, height))
    }
}

fn colors(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect()
}

/// Runs that start anew in each row, at the offset that a table gives.
fn unpack_rows(data: &[u8], width: usize, height: usize) -> Result<Vec<u16>> {
    let table = data.part(data.u32(4) as usize, 8 * height).ok_or(CORRUPT)?;
    let mut pixels = Vec::new();
    for row in table.chunks_exact(8) {
        unpack(data.get(row.u32(0) as usize..).ok_or(CORRUPT)?, width, &mut pixels)?;
    }
    Ok(pixels)
}

/// Adds `count` pixels from the blocks of runs that `data` starts with.
fn unpack(data: &[u8], count: usize, pixels: &mut Vec<u16>) -> Result<()> {
    let end = pixels.len() + count;
    let mut blocks = data.chunks_exact(BLOCK);
    while pixels.len() < end {
        let block = blocks.next().ok_or(CORRUPT)?;
        let lengths = if block.u32(0) == SINGLES { 0x1111_1111 } else { block.u32(0) };
        // No packer writes an empty block, and rows that shared a long series of them would take for ever.
        if lengths == 0 {
            return Err(CORRUPT);
        }
        for run in 0..8 {
            let length = (lengths >> (4 * run) & 0xF) as usize;
            pixels.resize(end.min(pixels.len() + length), block.u16(4 + 2 * run));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_turn_comes_upright() {
        let stored = [(0x0A, "abcdef"), (0x0B, "daebfc"), (0x0C, "fedcba"), (0x0D, "cfbead")];
        for (turn, items) in stored {
            assert_eq!(Turn(turn).upright(items.into(), 3, 2), b"abcdef", "{turn:02X}");
        }
    }
}
