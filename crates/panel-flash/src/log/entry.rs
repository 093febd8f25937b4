//! The headers of sectors and entries, and walking through them.

use embedded_storage::nor_flash::NorFlash;

use super::Log;
use crate::chip::Outcome;

/// A piece of a record, which counts once the record's [`LAST`] piece is there.
pub(super) const PART: u8 = 1;
/// The piece that ends a record, and commits it.
pub(super) const LAST: u8 = 2;
/// An erased range of user data, and then bytes of it.
pub(super) const USER: u8 = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) kind: u8,
    /// How many bytes follow the header.
    pub(super) length: u32,
    /// The record's key; for user data, the start of the erased range.
    pub(super) key: u32,
    /// The sector that the record was begun in; for user data, the end of the erased range.
    pub(super) version: u32,
    /// Where the bytes belong, in the record or in the user data.
    pub(super) offset: u32,
    pub(super) crc: u32,
    /// Where the bytes are in the flash.
    pub(super) address: u32,
}

impl Entry {
    pub(super) fn end(&self) -> u32 {
        self.offset + self.length
    }

    /// The ranges of user data that it erases and writes.
    pub(super) fn ranges(&self) -> [(u32, u32); 2] {
        [(self.key, self.version), (self.offset, self.end())]
    }
}

/// Roughly what a sector has or a search wants, so that a search can pass over most sectors.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    /// One bit for each key, by its hash.
    pub(super) keys: u32,
    /// The span of user data.
    pub(super) low: u32,
    pub(super) high: u32,
}

impl Summary {
    pub(super) const NOTHING: Self = Self::user(u32::MAX, 0);

    pub(super) const fn user(low: u32, high: u32) -> Self {
        Self { keys: 0, low, high }
    }

    pub(super) const fn record(key: u32) -> Self {
        Self { keys: 1 << (key.wrapping_mul(0x9E37_79B1) >> 27), ..Self::NOTHING }
    }

    pub(super) fn add(&mut self, entry: &Entry) {
        if entry.kind != USER {
            self.keys |= Self::record(entry.key).keys;
            return;
        }
        for (low, high) in entry.ranges() {
            if low < high {
                self.low = self.low.min(low);
                self.high = self.high.max(high);
            }
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.keys & other.keys != 0 || self.low.max(other.low) < self.high.min(other.high)
    }
}

/// The start of a sector. It also sums up the sector before, which can no longer change.
pub(super) struct SectorHeader {
    /// Counts every sector that was ever opened.
    pub(super) number: u32,
    /// The oldest sector that still counts.
    pub(super) tail: u32,
    pub(super) previous_end: u32,
    pub(super) previous_summary: Summary,
}

/// A place in the log. `at` is 0 before the sector has been entered.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub(super) sector: u32,
    pub(super) at: u32,
}

impl Cursor {
    pub(super) const fn before(sector: u32) -> Self {
        Self { sector, at: 0 }
    }
}

impl<F: NorFlash, const WORD: usize> Log<F, WORD> {
    /// Where the sector with this number is.
    #[inline(never)]
    pub(super) fn base(&self, sector: u32) -> u32 {
        self.area.start + sector % self.area.sectors * self.area.sector
    }

    /// The header in the place of `sector`, which may be from an earlier pass round the ring.
    #[inline(never)]
    pub(super) fn sector_header(&mut self, sector: u32) -> Outcome<Option<SectorHeader>> {
        let mut numbers = [0; 6];
        let crc_ok = self.chip.read_header(self.base(sector), &mut numbers)?;
        let [number, tail, previous_end, keys, low, high] = numbers;
        let previous_summary = Summary { keys, low, high };
        Ok(crc_ok.then_some(SectorHeader { number, tail, previous_end, previous_summary }))
    }

    pub(super) fn write_sector_header(&mut self, header: &SectorHeader) -> Outcome {
        let Summary { keys, low, high } = header.previous_summary;
        let numbers = [header.number, header.tail, header.previous_end, keys, low, high];
        self.chip.write_header(self.base(header.number), &numbers)
    }

    /// Ends the run of bytes that began at `entry.address`, and only then makes them count.
    #[inline(never)]
    pub(super) fn commit_entry(&mut self, entry: &Entry) -> Outcome {
        let first = u32::from(entry.kind) << 24 | entry.length;
        let crc = self.chip.crc();
        self.chip.flush()?;
        self.chip.write_header(
            entry.address - Self::ENTRY_HEADER,
            &[first, entry.key, entry.version, entry.offset, crc],
        )?;
        self.free += Self::entry_size(entry.length);
        Ok(())
    }

    /// The next entry of the cursor's sector.
    #[inline(never)]
    pub(super) fn next_in_sector(&mut self, cursor: &mut Cursor) -> Outcome<Option<Entry>> {
        cursor.at = cursor.at.max(Self::SECTOR_HEADER);
        let at = self.base(cursor.sector) + cursor.at;
        let room = self.area.sector - cursor.at;
        let mut numbers = [0; 5];
        if room < Self::ENTRY_HEADER || !self.chip.read_header(at, &mut numbers)? {
            return Ok(None);
        }
        let [first, key, version, offset, crc] = numbers;
        let kind = (first >> 24) as u8;
        let length = first & 0xFF_FFFF;
        if Self::entry_size(length) > room || offset.checked_add(length).is_none() {
            return Ok(None);
        }
        cursor.at += Self::entry_size(length);
        Ok(Some(Entry { kind, length, key, version, offset, crc, address: at + Self::ENTRY_HEADER }))
    }

    /// The next entry before sector `until`, passing over sectors that have nothing `wanted`.
    #[inline(never)]
    pub(super) fn next(
        &mut self,
        cursor: &mut Cursor,
        until: u32,
        wanted: &Summary,
    ) -> Outcome<Option<Entry>> {
        while cursor.sector < until {
            let following = cursor.sector + 1;
            let pass = cursor.at == 0
                && following < self.end
                && (self.sector_header(following)?)
                    .is_some_and(|header| !header.previous_summary.overlaps(wanted));
            if !pass && let Some(entry) = self.next_in_sector(cursor)? {
                return Ok(Some(entry));
            }
            *cursor = Cursor::before(following);
        }
        Ok(None)
    }
}
