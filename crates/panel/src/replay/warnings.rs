//! A replay's diagnostics on standard error: each kind once, with its count.

use panel_core::Diagnostic;
use panel_runtime::Tally;

/// Logs when it is dropped, so that a replay which fails halfway still says what it met.
#[derive(Default)]
pub(super) struct Warnings {
    tally: Tally,
    left_out: u64,
}

impl Warnings {
    pub(super) fn add(&mut self, diagnostic: Diagnostic) {
        if !self.tally.count(&diagnostic) && !self.tally.insert(diagnostic) {
            self.left_out += 1;
        }
    }
}

impl Drop for Warnings {
    fn drop(&mut self) {
        for (first, count) in self.tally.drain() {
            let repeats = if count > 1 { format!(" (the first of {count} like it)") } else { String::new() };
            log::warn!("byte {}: {first}{repeats}", first.offset);
        }
        if self.left_out > 0 {
            log::warn!("{} more not shown; check that --dialect is right", self.left_out);
        }
    }
}
