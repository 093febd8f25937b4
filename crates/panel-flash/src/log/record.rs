//! Records, which are streamed into the log in pieces of at most a sector.

use embedded_storage::nor_flash::NorFlash;
use panel_core::StorageError;

use super::Log;
use super::entry::{Cursor, Entry, LAST, PART, Summary};
use crate::chip::Outcome;

/// The least room that is worth a piece's header.
const MIN_PIECE: u32 = 64;

/// A record, and the stretch of it whose place is known.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) key: u32,
    pub(crate) length: u32,
    /// Bytes `from..to` are at `address`.
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) address: u32,
    version: u32,
    /// Where to start looking for another piece.
    sector: u32,
}

impl Extent {
    /// A record in one piece.
    pub(crate) const fn whole(key: u32, address: u32, length: u32) -> Self {
        Self { key, length, from: 0, to: length, address, version: 0, sector: 0 }
    }
}

impl<F: NorFlash, const WORD: usize> Log<F, WORD> {
    /// The last piece of the newest committed version.
    #[inline(never)]
    pub(super) fn newest(&mut self, key: u32) -> Outcome<Option<Entry>> {
        let wanted = Summary::record(key);
        let mut found = None;
        let mut sector = self.end;
        while found.is_none() && sector > self.tail && self.keys & wanted.keys != 0 {
            sector -= 1;
            let mut cursor = Cursor::before(sector);
            while let Some(entry) = self.next(&mut cursor, sector + 1, &wanted)? {
                if entry.kind == LAST && entry.key == key {
                    found = Some(entry);
                }
            }
        }
        Ok(found)
    }

    pub(crate) fn find(&mut self, key: u32) -> Outcome<Option<Extent>> {
        Ok(self.newest(key)?.map(|last| {
            let Entry { offset, address, version, .. } = last;
            Extent {
                key,
                length: last.end(),
                from: offset,
                to: last.end(),
                address,
                version,
                sector: version,
            }
        }))
    }

    /// Moves the extent to the piece with byte `offset`. Pieces keep their order round the ring, so
    /// the next one is usually in the next sector.
    #[inline(never)]
    pub(crate) fn seek_extent(&mut self, extent: &mut Extent, offset: u32) -> Outcome {
        let wanted = Summary::record(extent.key);
        let hint = extent.sector.max(self.tail);
        for start in [hint, self.tail] {
            let mut cursor = Cursor::before(start);
            while let Some(entry) = self.next(&mut cursor, self.end, &wanted)? {
                // A whole record may share its version with a later one that was begun in the same sector.
                let is_piece = entry.kind == PART || entry.kind == LAST && entry.offset > 0;
                if is_piece
                    && (entry.key, entry.version) == (extent.key, extent.version)
                    && (entry.offset..entry.end()).contains(&offset)
                {
                    extent.from = entry.offset;
                    extent.to = entry.end();
                    extent.address = entry.address;
                    extent.sector = cursor.sector;
                    return Ok(());
                }
            }
        }
        Err(StorageError::Damaged)
    }

    /// Whether a piece belongs to the newest version of its record, or to the one being written.
    pub(super) fn is_current(&mut self, piece: &Entry) -> Outcome<bool> {
        if let Some(draft) = &self.draft
            && piece.kind == PART
            && draft.offset > 0
            && draft.version == piece.version
        {
            return Ok(true);
        }
        Ok(self.newest(piece.key)?.is_some_and(|last| {
            last.address == piece.address
                || piece.kind == PART && last.offset > 0 && last.version == piece.version
        }))
    }

    pub(crate) fn begin(&mut self, key: u32) {
        self.drop_draft();
        self.draft = Some(Entry { kind: PART, key, ..Entry::default() });
    }

    pub(crate) fn drop_draft(&mut self) {
        // Bytes with no header end their sector.
        if self.draft.take().is_some_and(|draft| draft.length > 0) {
            self.free = self.area.sector;
        }
    }

    pub(crate) fn append(&mut self, mut bytes: &[u8]) -> Outcome {
        loop {
            let mut piece = self.piece()?;
            let room = (self.area.sector - self.free - Self::ENTRY_HEADER - piece.length) as usize;
            let (now, later) = bytes.split_at(room.min(bytes.len()));
            piece.length += now.len() as u32;
            self.draft = Some(piece);
            self.chip.put(now)?;
            if later.is_empty() {
                return Ok(());
            }
            // This fills the sector, so no other record of several pieces has the same version.
            self.commit_entry(&piece)?;
            self.draft = Some(Entry { offset: piece.end(), length: 0, address: 0, ..piece });
            bytes = later;
        }
    }

    pub(crate) fn commit(&mut self) -> Outcome {
        let last = Entry { kind: LAST, ..self.piece()? };
        self.draft = None;
        self.keys |= Summary::record(last.key).keys;
        self.commit_entry(&last)
    }

    /// The open piece, once it has a place.
    #[inline(never)]
    fn piece(&mut self) -> Outcome<Entry> {
        let mut piece = self.draft.ok_or(StorageError::Missing)?;
        if piece.address == 0 {
            // A long record is not held up by compaction, and stays together.
            self.reserve(Self::entry_size(MIN_PIECE), piece.offset == 0)?;
            piece.address = self.start_entry(self.end - 1);
            if piece.offset == 0 {
                piece.version = self.end - 1;
            }
        }
        Ok(piece)
    }
}
