//! User data in memory: only the pages that have been written.

use std::collections::BTreeMap;
use std::ops::Range;

/// The first address that cannot be written: twice the largest module's user flash.
pub(super) const USER_SPACE: u32 = 64 << 20;
const PAGE: usize = 4096;
const ERASED: u8 = 0xFF;

/// One change of user data: an erasure, and then a write.
pub(super) struct Change<'a> {
    pub(super) erase: Range<u32>,
    pub(super) address: u32,
    pub(super) data: &'a [u8],
}

impl Change<'_> {
    pub(super) fn fits(&self) -> bool {
        u64::from(self.address) + self.data.len() as u64 <= USER_SPACE.into()
    }
}

/// Pages by their first address.
#[derive(Default)]
pub(super) struct Pages(BTreeMap<usize, Vec<u8>>);

impl Pages {
    pub(super) fn size(&self) -> u64 {
        (self.0.len() * PAGE) as u64
    }

    pub(super) fn read(&self, address: u32, buffer: &mut [u8]) {
        buffer.fill(ERASED);
        let wanted = address as usize..(address as usize).saturating_add(buffer.len());
        for (&start, page) in self.0.range(page_of(wanted.start)..wanted.end) {
            let part = within(start, &wanted);
            buffer[start + part.start - wanted.start..][..part.len()].copy_from_slice(&page[part]);
        }
    }

    pub(super) fn apply(&mut self, change: &Change<'_>) {
        if !change.erase.is_empty() {
            let erase = change.erase.start as usize..change.erase.end as usize;
            let is_blank_now = |&start: &usize, page: &mut Vec<u8>| {
                page[within(start, &erase)].fill(ERASED);
                !page.iter().any(is_written)
            };
            self.0.extract_if(page_of(erase.start)..erase.end, is_blank_now).for_each(drop);
        }
        let written = change.address as usize..change.address as usize + change.data.len();
        for start in (page_of(written.start)..written.end).step_by(PAGE) {
            let part = within(start, &written);
            let data = &change.data[start + part.start - written.start..][..part.len()];
            self.0.entry(start).or_insert_with(|| vec![ERASED; PAGE])[part].copy_from_slice(data);
        }
    }

    /// The changes that make these pages from none.
    pub(super) fn changes(&self) -> impl Iterator<Item = Change<'_>> {
        self.0.iter().filter_map(|(start, page)| {
            let first = page.iter().position(is_written)?;
            let last = page.iter().rposition(is_written)?;
            Some(Change { erase: 0..0, address: (start + first) as u32, data: &page[first..=last] })
        })
    }
}

fn is_written(byte: &u8) -> bool {
    *byte != ERASED
}

fn page_of(address: usize) -> usize {
    address - address % PAGE
}

/// The part of the page at `start` that `addresses` cover.
fn within(start: usize, addresses: &Range<usize>) -> Range<usize> {
    addresses.start.saturating_sub(start)..(addresses.end - start).min(PAGE)
}
