//! Making an image.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use panel_core::op::Code;
use panel_core::{Key, Size};

use crate::chip::CRC;
use crate::image::{self, Area, GLYPH_ROW, Header, INDEX, INDEX_ROW, MAX_SECTOR, MIN_SECTOR, MIN_SECTORS};

/// Collects records and fonts, and lays them out as the contents of a whole flash.
///
/// ```
/// use panel_core::{Key, Storage};
/// use panel_flash::{FlashStorage, ImageBuilder, MemoryFlash};
///
/// let mut builder = ImageBuilder::new(4096)?;
/// builder.record(Key::Library(30), vec![1, 2, 3]);
/// let mut image = builder.build(64 << 10)?;
/// assert_eq!(FlashStorage::mount(MemoryFlash::new(&mut image)).length(Key::Library(30)), Ok(3));
/// # Ok::<(), panel_flash::PackError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImageBuilder {
    sector: u32,
    records: BTreeMap<u32, Vec<u8>>,
}

/// Why an image cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PackError {
    /// A sector must have from 2 KB to 16 MB.
    SectorSize,
    /// A side of the cell is not from 1 to 255, or a glyph does not have the cell's size.
    Cell,
    /// The flash is too small.
    TooLarge {
        /// The bytes of the image and the smallest writable area.
        needed: u64,
    },
}

impl ImageBuilder {
    /// An empty image, for sectors of this many bytes: the flash's erase size, or a multiple of it.
    pub fn new(sector: u32) -> Result<Self, PackError> {
        if !(MIN_SECTOR..=MAX_SECTOR).contains(&sector) {
            return Err(PackError::SectorSize);
        }
        Ok(Self { sector, records: BTreeMap::new() })
    }

    /// Adds or replaces a record.
    pub fn record(&mut self, key: Key, bytes: Vec<u8>) {
        self.records.insert(key.to_bits(), bytes);
    }

    /// Adds what [`Storage::glyph`](panel_core::Storage::glyph) gives for one size of cell: for one
    /// `library`, or with `None` for any that has no such glyph of its own.
    pub fn font(
        &mut self,
        library: Option<u8>,
        cell: Size,
        glyphs: impl IntoIterator<Item = (Code, Vec<u8>)>,
    ) -> Result<(), PackError> {
        let key = image::font_key(library, cell).ok_or(PackError::Cell)?;
        let glyphs: BTreeMap<u32, Vec<u8>> =
            (glyphs.into_iter()).map(|(code, rows)| (image::code_key(code), rows)).collect();
        let count = glyphs.len() as u32;
        let mut record: Vec<u8> = count.to_le_bytes().into();
        let mut bitmaps: Vec<u8> = Vec::new();
        // A Chinese character has two codes and one bitmap.
        let mut offsets = BTreeMap::new();
        for (code, rows) in &glyphs {
            if rows.is_empty() || rows.len() != (cell.width.div_ceil(8) * cell.height) as usize {
                return Err(PackError::Cell);
            }
            let offset = *offsets.entry(rows).or_insert_with(|| {
                bitmaps.extend(rows);
                4 + count * GLYPH_ROW + (bitmaps.len() - rows.len()) as u32
            });
            extend(&mut record, &[*code, offset]);
        }
        record.extend(bitmaps);
        self.records.insert(key, record);
        Ok(())
    }

    /// The bytes before the writable area.
    pub fn size(&self) -> u64 {
        let each = |record: &Vec<u8>| u64::from(INDEX_ROW) + record.len().next_multiple_of(4) as u64;
        (u64::from(INDEX) + self.records.values().map(each).sum::<u64>()).next_multiple_of(self.sector.into())
    }

    /// All `flash_size` bytes of the flash: the image, and then an empty writable area.
    pub fn build(&self, flash_size: u32) -> Result<Vec<u8>, PackError> {
        let needed = self.size() + u64::from(MIN_SECTORS * self.sector);
        if needed > flash_size.into() {
            return Err(PackError::TooLarge { needed });
        }
        let start = self.size() as u32;
        let records = self.records.len() as u32;
        let data_start = INDEX + records * INDEX_ROW;
        let mut index = Vec::new();
        let mut data = Vec::new();
        for (&key, record) in &self.records {
            extend(&mut index, &[key, data_start + data.len() as u32, record.len() as u32]);
            data.extend(record);
            data.resize(data.len().next_multiple_of(4), 0xFF);
        }
        data.resize((start - data_start) as usize, 0xFF);

        let area = Area { start, sector: self.sector, sectors: (flash_size - start) / self.sector };
        let header = Header { area, records, index_crc: CRC.checksum(&index), data_crc: CRC.checksum(&data) };
        let mut flash = Vec::new();
        extend(&mut flash, &header.to_numbers());
        flash.extend(CRC.checksum(&flash).to_le_bytes());
        flash.extend(index);
        flash.extend(data);
        flash.resize(flash_size as usize, 0xFF);
        Ok(flash)
    }
}

fn extend(bytes: &mut Vec<u8>, numbers: &[u32]) {
    bytes.extend(numbers.iter().copied().flat_map(u32::to_le_bytes));
}

impl fmt::Display for PackError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SectorSize => f.write_str("a sector must have from 2 KB to 16 MB"),
            Self::Cell => f.write_str("a glyph must fill its cell, whose sides are from 1 to 255"),
            Self::TooLarge { needed } => write!(f, "the image and its writable area need {needed} bytes"),
        }
    }
}

impl core::error::Error for PackError {}
