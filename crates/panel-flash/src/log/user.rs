//! User data: each change is one entry, and later entries lie over earlier ones.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;
use panel_core::{MAX_DATA, StorageError};

use super::Log;
use super::entry::{Cursor, Entry, Summary, USER};
use crate::chip::Outcome;

impl<F: NorFlash, const WORD: usize> Log<F, WORD> {
    #[inline(never)]
    pub(crate) fn read_user(&mut self, address: u32, buffer: &mut [u8]) -> Outcome {
        buffer.fill(0xFF);
        let wanted = Summary::user(address, address.saturating_add(buffer.len() as u32));
        let mut cursor = Cursor::before(self.tail);
        while let Some(entry) = self.next(&mut cursor, self.end, &wanted)? {
            for (written, (low, high)) in [false, true].into_iter().zip(entry.ranges()) {
                let (from, to) = (low.max(wanted.low), high.min(wanted.high));
                if entry.kind == USER && from < to {
                    let bytes = &mut buffer[(from - address) as usize..(to - address) as usize];
                    match written {
                        true => self.chip.read(entry.address + (from - low), bytes)?,
                        false => bytes.fill(0xFF),
                    }
                }
            }
        }
        Ok(())
    }

    pub(crate) fn write_user(&mut self, erase: Range<u32>, offset: u32, data: &[u8]) -> Outcome {
        self.drop_draft();
        let length = data.len() as u32;
        if data.len() > MAX_DATA || offset.checked_add(length).is_none() {
            return Err(StorageError::Full);
        }
        self.reserve(Self::entry_size(length), true)?;
        let address = self.start_entry(self.end - 1);
        self.chip.put(data)?;
        let Range { start: key, end: version } = erase;
        self.commit_entry(&Entry { kind: USER, length, key, version, offset, crc: 0, address })
    }

    /// Cuts from both ends of `entry` what the entries from `after` on have replaced or erased.
    /// Says whether they may also have changed what is left.
    #[inline(never)]
    pub(super) fn trim(&mut self, entry: &mut Entry, after: Cursor) -> Outcome<bool> {
        loop {
            let mut left = Summary::user(entry.offset, entry.end());
            let mut cursor = after;
            let mut touched = false;
            while left.low < left.high
                && let Some(later) = self.next(&mut cursor, self.end, &left)?
            {
                for (low, high) in later.ranges() {
                    if later.kind != USER || low.max(left.low) >= high.min(left.high) {
                        continue;
                    } else if low <= left.low {
                        left.low = high.min(left.high);
                    } else if high >= left.high {
                        left.high = low;
                    } else {
                        touched = true;
                    }
                }
            }
            let shrunk = left.high - left.low < entry.length;
            entry.address += left.low - entry.offset;
            entry.offset = left.low;
            entry.length = left.high - left.low;
            // A change in the middle may be at an end by now.
            if !(touched && shrunk) {
                return Ok(touched);
            }
        }
    }
}
