//! The display list. A mark stays in it for as long as one of its exact pixels is on the screen.

use std::collections::BTreeMap;

use panel_core::Damage;

use crate::mark::Mark;

/// Marks are numbered in the order of drawing, from 1.
pub(crate) type Serial = u32;
/// The owner of a pixel that belongs to no mark.
pub(crate) const NO_OWNER: Serial = 0;

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) mark: Mark,
    /// How many exact pixels are still its own.
    pub(crate) pixels: usize,
    /// Whether something unknown, such as a cursor, shows in place of one of them.
    pub(crate) obscured: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Marks {
    pub(crate) entries: BTreeMap<Serial, Entry>,
    /// Where the list has changed since the last sketch.
    pub(crate) damage: Damage,
}

impl Marks {
    /// Takes these pixels from their owners, and drops each mark that is left with none.
    pub(crate) fn release(&mut self, owners: &mut [Serial]) {
        if owners.iter().fold(NO_OWNER, |any, owner| any | owner) == NO_OWNER {
            return;
        }
        for run in owners.chunk_by(Serial::eq) {
            let Some(entry) = self.entries.get_mut(&run[0]) else { continue };
            entry.pixels -= run.len();
            if entry.pixels == 0 {
                self.damage.add(entry.mark.area);
                self.entries.remove(&run[0]);
            }
        }
        owners.fill(NO_OWNER);
    }
}
