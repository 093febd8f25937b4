//! Type 04: a slide show, which switches the page itself.

use panel_core::{Album, Instant};

use crate::files::{Record, Widget};

/// The record counts its time in these.
const UNIT_MILLIS: u64 = 8;
/// No page is shown for less than a T5L's cycle.
const LEAST_MILLIS: u64 = 20;

#[derive(Clone, Copy)]
pub(super) struct Slides {
    next: u16,
    last: u16,
    millis: u64,
    /// The icon library that has its pictures, or 0 for the pages' own.
    library: u8,
    has_begun: bool,
    /// When the next page comes, unless the last one is on show.
    pub(super) due: Option<Instant>,
}

impl Slides {
    /// The show that `widget` starts on `page`, if it is one and leads to another picture.
    pub(super) fn start(widget: &Widget, page: u16, now: Instant) -> Option<Self> {
        let (first, last) = widget.slides()?;
        let last = last.max(first);
        let library = widget.byte(0x0D);
        if widget.leads_to_itself(page) {
            return None;
        }
        let millis = (UNIT_MILLIS * u64::from(widget.byte(0x0C))).max(LEAST_MILLIS);
        let has_begun = (first..=last).contains(&page);
        let next = if (first..last).contains(&page) { page + 1 } else { first };
        let due = Some(now.after(if has_begun { millis } else { LEAST_MILLIS }));
        Some(Self { next, last, millis, library, has_begun, due })
    }

    pub(super) fn album(&self) -> Option<Album> {
        (self.library != 0 && self.has_begun).then_some(Album::Icons(self.library))
    }

    /// Returns the page to show now.
    pub(super) fn advance(&mut self, now: Instant) -> u16 {
        let page = self.next;
        self.next = page.saturating_add(1);
        self.has_begun = true;
        self.due = (page < self.last).then(|| now.after(self.millis));
        page
    }
}
