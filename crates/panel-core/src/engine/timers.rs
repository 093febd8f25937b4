//! What falls due, and when.

use super::{Engine, Outcome, State};
use crate::Instant;

impl State {
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.upload.as_ref().and_then(|upload| upload.ends)
    }
}

impl Engine<'_> {
    /// Does each thing that has fallen due, once.
    pub(crate) fn run_timers(&mut self) {
        if self.state.deadline().is_some_and(|due| due <= self.module.now) {
            let stored: Outcome = self.finish_upload();
            self.report(stored);
        }
    }
}
