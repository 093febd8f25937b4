//! Making room: opening the next sector, and carrying over what counts in the oldest.

use embedded_storage::nor_flash::NorFlash;
use panel_core::StorageError;

use super::Log;
use super::entry::{Cursor, Entry, SectorHeader, Summary, USER};
use crate::Check;
use crate::chip::{Outcome, PIECE};

/// The most obsolete sectors that are dropped from the log when one is opened.
const MAX_DROPPED: u32 = 4;

impl<F: NorFlash, const WORD: usize> Log<F, WORD> {
    /// Makes sure that the newest sector has `need` bytes free.
    ///
    /// With `compact`, the oldest sector is carried over before the ring is full. That keeps the log
    /// short to search, and spreads the work over many calls.
    #[inline(never)]
    pub(super) fn reserve(&mut self, need: u32, mut compact: bool) -> Outcome {
        let mut can_free_room = false;
        for _ in 0..=self.area.sectors {
            if self.area.sector - self.free >= need {
                return Ok(());
            }
            let mut tail = self.tail;
            while tail < self.end && tail - self.tail < MAX_DROPPED && self.holds_at_most(tail, 0)? {
                tail += 1;
            }
            let full = self.end - tail == self.area.sectors - 1;
            // Look before moving anything, so that a refused write costs no wear.
            let mut sector = tail;
            while full && !can_free_room {
                if sector == self.end {
                    return Err(StorageError::Full);
                }
                can_free_room = self.holds_at_most(sector, self.area.sector - Self::SECTOR_HEADER - need)?;
                sector += 1;
            }
            self.open(tail, full || compact && self.end - tail > 1)?;
            compact = false;
        }
        Err(StorageError::Full)
    }

    /// Whether what still counts in `sector` fits in `room` bytes.
    #[inline(never)]
    fn holds_at_most(&mut self, sector: u32, room: u32) -> Outcome<bool> {
        let mut cursor = Cursor::before(sector);
        let mut held = 0;
        while held <= room
            && let Some((entry, _)) = self.next_live(&mut cursor)?
        {
            held += Self::entry_size(entry.length);
        }
        Ok(held <= room)
    }

    /// The sector's next entry that still counts, and whether later ones have changed its bytes.
    #[inline(never)]
    fn next_live(&mut self, cursor: &mut Cursor) -> Outcome<Option<(Entry, bool)>> {
        while let Some(mut entry) = self.next_in_sector(cursor)? {
            if entry.kind == USER {
                let changed = self.trim(&mut entry, *cursor)?;
                if entry.length > 0 {
                    // By the time it is carried over, nothing older is left for it to erase.
                    return Ok(Some((Entry { key: 0, version: 0, ..entry }, changed)));
                }
            } else if self.is_current(&entry)? {
                return Ok(Some((entry, false)));
            }
        }
        Ok(None)
    }

    /// Adds a sector to the log and drops those before `tail`; with `carry`, it takes the place of
    /// `tail` too. All this happens at once, when its header is written.
    #[inline(never)]
    pub(super) fn open(&mut self, tail: u32, carry: bool) -> Outcome {
        let number = self.end;
        if number == u32::MAX {
            return Err(StorageError::Full);
        }
        let mut header = SectorHeader {
            number,
            tail: tail + u32::from(carry),
            previous_end: 0,
            previous_summary: Summary::NOTHING,
        };
        if number > self.tail {
            header.previous_end =
                self.scan_sector(number - 1, Check::Headers, &mut header.previous_summary)?;
        }
        let base = self.base(number);
        self.chip.erase(base, base + self.area.sector)?;
        self.free = Self::SECTOR_HEADER;
        let mut cursor = Cursor::before(tail);
        while carry && let Some((entry, changed)) = self.next_live(&mut cursor)? {
            self.copy(&entry, changed)?;
        }
        self.write_sector_header(&header)?;
        self.tail = header.tail;
        self.end = number + 1;
        Ok(())
    }

    /// Writes `entry` to the sector being opened. It will be the newest, so it must have the current bytes.
    fn copy(&mut self, entry: &Entry, changed: bool) -> Outcome {
        let address = self.start_entry(self.end);
        let mut piece = [0; PIECE];
        let mut done = 0;
        while done < entry.length {
            let piece = &mut piece[..PIECE.min((entry.length - done) as usize)];
            match changed {
                true => self.read_user(entry.offset + done, piece)?,
                false => self.chip.read(entry.address + done, piece)?,
            }
            self.chip.put(piece)?;
            done += piece.len() as u32;
        }
        self.commit_entry(&Entry { address, ..*entry })
    }
}
