//! The warnings of a panel that is being served: each at once, and its count at the end.

use std::time::Instant;

use panel_core::Diagnostic;

use super::Tally;
use super::throttle::Throttle;

#[derive(Debug, Default)]
pub(crate) struct LiveWarnings {
    logged: Tally,
    throttle: Throttle,
}

impl LiveWarnings {
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        if self.logged.count(&diagnostic) || !self.throttle.admit(Instant::now()) {
            return;
        }
        if !self.logged.insert(diagnostic) {
            self.log_counts();
            self.logged.insert(diagnostic);
        }
        log::warn!("byte {}: {diagnostic}", diagnostic.offset);
    }

    /// When [`Self::tick`] has something to say.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.throttle.deadline()
    }

    pub(crate) fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.log_suppressed();
        }
    }

    pub(crate) fn finish(&mut self) {
        self.log_counts();
        self.log_suppressed();
    }

    fn log_counts(&mut self) {
        for (first, count) in self.logged.drain().filter(|(_, count)| *count > 1) {
            log::warn!("the warning at byte {} was the first of {count} like it", first.offset);
        }
    }

    fn log_suppressed(&mut self) {
        match self.throttle.take_suppressed() {
            0 => {}
            1 => log::warn!("1 more diagnostic was left out"),
            count => log::warn!("{count} more diagnostics were left out"),
        }
    }
}
