//! The slots of picture flash that the host has stored, as pages and icon libraries.

use std::collections::HashMap;

use panel_core::{Album, Key, PictureId, Storage, StorageError};

use crate::cache::Cache;
use crate::format::picture;
use crate::state::{SlotFile, State};

/// The bytes of decoded pictures to keep: twice what sixteen pages of 480×272 take.
const BUDGET: usize = 8 << 20;

/// The pictures that have been decoded from slots.
pub(crate) struct Slots {
    records: Cache<PictureId>,
    /// Why a picture has no record; `None` if its slot holds no such file.
    failures: HashMap<PictureId, Option<StorageError>>,
}

impl Slots {
    pub(crate) fn new() -> Self {
        Self { records: Cache::new(BUDGET), failures: HashMap::new() }
    }

    /// The record of `key`, if it is a page or an icon and its slot holds that kind of file.
    pub(crate) fn record(&mut self, state: &mut State, key: Key) -> Option<Result<&[u8], StorageError>> {
        let (id, slot) = match key {
            Key::Picture(id @ PictureId { album: Album::Main, number }) => (id, number.try_into().ok()?),
            Key::Picture(id @ PictureId { album: Album::Icons(library), .. }) => (id, library),
            _ => return None,
        };
        state.length(Key::Slot(slot)).ok()?;
        if self.records.get(id).is_none() && !self.failures.contains_key(&id) {
            match decode(state, slot, id) {
                Some(Ok(record)) => self.records.insert(id, record),
                failure => drop(self.failures.insert(id, failure.and_then(Result::err))),
            }
        }
        match self.failures.get(&id) {
            Some(failure) => failure.map(Err),
            None => self.records.get(id).map(Ok),
        }
    }
}

fn decode(state: &mut State, slot: u8, id: PictureId) -> Option<Result<Vec<u8>, StorageError>> {
    let jpeg = match (SlotFile::of(state, slot)?, id.album) {
        (SlotFile::Page(bytes), Album::Main) => bytes,
        (SlotFile::Icons(directory, bytes), Album::Icons(_)) => match directory.place(id.number) {
            Some(_) => directory.picture(&bytes, id.number).to_vec(),
            None => return Some(Err(StorageError::Missing)),
        },
        _ => return None,
    };
    Some(picture::uploaded(&jpeg).or(Err(StorageError::Damaged)))
}
