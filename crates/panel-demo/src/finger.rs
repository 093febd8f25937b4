//! Turns touch reports into presses of buttons.
//!
//! Some modules repeat their report every 100 ms and then report the release. Others report each
//! press once, and nothing more.

use crate::model::ButtonAction;

/// The briefest tap still shows for this long.
const FLASH_MILLIS: u64 = 150;
/// A held + or - starts to repeat after this long.
const REPEAT_AFTER_MILLIS: u64 = 400;
/// After this much silence the release is taken to be lost.
const RELEASE_TIMEOUT_MILLIS: u64 = 600;

pub(crate) struct Finger {
    reports_release: bool,
    /// The button that it last came down on.
    action: Option<ButtonAction>,
    down_at: u64,
    held_until: u64,
}

impl Finger {
    pub(crate) fn new(reports_release: bool) -> Self {
        Self { reports_release, action: None, down_at: 0, held_until: 0 }
    }

    /// Takes a report from over the button `under`, and returns what to do about it.
    pub(crate) fn press(&mut self, under: Option<ButtonAction>, now: u64) -> Option<ButtonAction> {
        let held = now < self.held_until;
        if self.reports_release {
            self.held_until = now.saturating_add(RELEASE_TIMEOUT_MILLIS);
        }
        if !held {
            self.action = under;
            self.down_at = now;
            return under;
        }
        let due = under == self.action && now.saturating_sub(self.down_at) >= REPEAT_AFTER_MILLIS;
        under.filter(|action| due && action.repeats())
    }

    pub(crate) fn release(&mut self) {
        self.held_until = 0;
    }

    /// The button that should look pressed.
    pub(crate) fn pressed(&self, now: u64) -> Option<ButtonAction> {
        if now < self.held_until.max(self.down_at.saturating_add(FLASH_MILLIS)) { self.action } else { None }
    }
}
