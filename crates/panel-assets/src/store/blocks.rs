//! The blocks of asset flash that the host has stored, laid over the libraries of the folder.

use std::collections::{BTreeSet, HashMap};

use panel_core::{Album, Key, PictureId, Storage, StorageError};

use crate::assets::Assets;
use crate::cache::Cache;
use crate::format::icons::Directory;
use crate::state::State;

const BLOCK: usize = 32 << 10;
/// The blocks from the start of one library to that of the next.
const SLOT: u16 = 8;
/// The bytes of decoded pictures to keep.
const BUDGET: usize = 16 << 20;

pub(super) struct Blocks {
    stored: BTreeSet<u16>,
    /// What starts in each slot that has been asked for; `None` if no block is part of that.
    files: HashMap<u8, Option<File>>,
    pictures: Cache<PictureId>,
}

struct File {
    bytes: Vec<u8>,
    icons: Option<Directory>,
}

impl Blocks {
    pub(super) fn new(state: &State) -> Self {
        let stored = state
            .keys()
            .into_iter()
            .filter_map(|key| if let Key::Block(number) = key { Some(number) } else { None });
        Self { stored: stored.collect(), files: HashMap::new(), pictures: Cache::new(BUDGET) }
    }

    /// The record of `key`, if a stored block is part of its file.
    pub(super) fn record(
        &mut self,
        state: &mut State,
        assets: &Assets,
        key: Key,
    ) -> Option<Result<&[u8], StorageError>> {
        let (Key::Library(slot) | Key::Picture(PictureId { album: Album::Icons(slot), .. })) = key else {
            return None;
        };
        if self.stored.is_empty() {
            return None;
        }
        let file =
            self.files.entry(slot).or_insert_with(|| assemble(&self.stored, state, assets, slot)).as_ref()?;
        let Key::Picture(id) = key else { return Some(Ok(&file.bytes)) };
        if self.pictures.get(id).is_none() {
            let Some(icons) = file.icons.as_ref().filter(|icons| icons.place(id.number).is_some()) else {
                return Some(Err(StorageError::Missing));
            };
            let Ok(record) = icons.record(id.number, icons.picture(&file.bytes, id.number)) else {
                return Some(Err(StorageError::Damaged));
            };
            self.pictures.insert(id, icons.keyed(id.number, record));
        }
        self.pictures.get(id).map(Ok)
    }

    pub(super) fn has_icons(&mut self, state: &mut State, assets: &Assets, slot: u8) -> bool {
        self.record(state, assets, Key::Library(slot));
        matches!(self.files.get(&slot), Some(Some(File { icons: Some(_), .. })))
    }
}

/// The folder's file with the stored blocks over it, and then as many more as follow each other.
fn assemble(stored: &BTreeSet<u16>, state: &mut State, assets: &Assets, slot: u8) -> Option<File> {
    let first = SLOT * u16::from(slot);
    let mut later =
        stored.range(first..).map(|&number| (number, usize::from(number - first) * BLOCK)).peekable();
    later.peek()?;
    let mut bytes = assets.slot(slot);
    let mut is_changed = false;
    for (number, start) in later {
        if number >= first + SLOT && start > bytes.len() {
            break;
        }
        // Erased flash reads FF.
        bytes.resize(bytes.len().max(start + BLOCK), 0xFF);
        is_changed |= state.read(Key::Block(number), 0, &mut bytes[start..][..BLOCK]).is_ok();
    }
    is_changed.then(|| File { icons: Directory::parse(&bytes).ok(), bytes })
}
