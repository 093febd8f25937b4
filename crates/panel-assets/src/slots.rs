//! The slots of picture flash that the host has stored, as pages and icon libraries.

use std::collections::HashMap;

use panel_core::{Album, Key, PictureId, Storage, StorageError};

use crate::State;
use crate::assets::cache::Cache;
use crate::assets::icons::Directory;
use crate::assets::jpeg::{self, Surplus};
use crate::assets::picture;

/// The bytes of decoded pictures to keep: twice what sixteen pages of 480×272 take.
const BUDGET: usize = 8 << 20;

/// The file that begins in a slot.
pub(crate) enum Content {
    Page(Vec<u8>),
    /// With as many of the following slots as it needs and the state has.
    Icons(Directory, Vec<u8>),
}

impl Content {
    /// `None` if the slot is empty, holds something else, or continues a library.
    pub(crate) fn of(state: &mut State, slot: u8) -> Option<Self> {
        let mut bytes = read(state, slot)?;
        if jpeg::begins(&bytes) {
            return Some(Self::Page(bytes));
        }
        let end = Directory::extent(&bytes)?;
        for next in (slot..=u8::MAX).skip(1) {
            if bytes.len() >= end {
                break;
            }
            let Some(more) = read(state, next) else { break };
            bytes.extend(more);
        }
        bytes.truncate(end);
        Some(Self::Icons(Directory::parse(&bytes).ok()?, bytes))
    }

    /// The extension and bytes of the file for an asset folder.
    pub(crate) fn into_file(self) -> (&'static str, Vec<u8>) {
        match self {
            Self::Page(bytes) => ("jpg", jpeg::whole(&bytes, Surplus::Padding).unwrap_or(&bytes).to_vec()),
            Self::Icons(_, bytes) => ("ico", bytes),
        }
    }
}

fn read(state: &mut State, slot: u8) -> Option<Vec<u8>> {
    let mut bytes = vec![0; state.length(Key::Slot(slot)).ok()? as usize];
    state.read(Key::Slot(slot), 0, &mut bytes).ok().map(|()| bytes)
}

/// The pictures that have been decoded from slots.
pub(crate) struct Slots {
    records: Cache<PictureId>,
    /// Why a picture has no record; `None` if the slots have no say in it.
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
    let jpeg = match (Content::of(state, slot)?, id.album) {
        (Content::Page(bytes), Album::Main) => bytes,
        (Content::Icons(directory, bytes), Album::Icons(_)) => match directory.place(id.number) {
            Some(_) => directory.picture(&bytes, id.number).to_vec(),
            None => return Some(Err(StorageError::Missing)),
        },
        _ => return None,
    };
    Some(picture::uploaded(&jpeg).or(Err(StorageError::Damaged)))
}
