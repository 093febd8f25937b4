//! Several watchers as one.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::{Diagnostic, Instant, Note, Stimulus, Watcher};

/// Tells each of its watchers the same, in order.
pub type Watchers = Vec<Box<dyn Watcher + Send>>;

impl Watcher for Watchers {
    fn wants_fields(&self) -> bool {
        self.iter().any(|watcher| watcher.wants_fields())
    }

    fn clock(&mut self, now: Instant) {
        self.iter_mut().for_each(|watcher| watcher.clock(now));
    }

    fn note(&mut self, note: &Note<'_>) {
        self.iter_mut().for_each(|watcher| watcher.note(note));
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.iter_mut().for_each(|watcher| watcher.diagnostic(diagnostic));
    }

    fn reply(&mut self, reply: &[u8]) {
        self.iter_mut().for_each(|watcher| watcher.reply(reply));
    }

    fn baud(&mut self, baud: u32) {
        self.iter_mut().for_each(|watcher| watcher.baud(baud));
    }

    fn wall_clock(&mut self) {
        self.iter_mut().for_each(|watcher| watcher.wall_clock());
    }

    fn took(&mut self, stimulus: Stimulus<'_>) {
        self.iter_mut().for_each(|watcher| watcher.took(stimulus));
    }

    fn idle(&mut self) {
        self.iter_mut().for_each(|watcher| watcher.idle());
    }
}
