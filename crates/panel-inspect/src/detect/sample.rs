//! The part of the traffic that is looked at.

use panel_replay::{Action, ReadError, Steps};

/// Every dialect plays the sample, so these bound the time that detection takes.
const MAX_BYTES: usize = 128 * 1024;
const MAX_ACTIONS: usize = 200_000;

/// The start of a capture.
#[derive(Debug, Default)]
pub struct Sample {
    pub(super) actions: Vec<Action>,
    /// How many bytes the host sends in it.
    pub(super) bytes: usize,
}

impl Sample {
    /// Takes as many steps as detection needs.
    pub fn read(mut steps: Steps<'_>) -> Result<Self, ReadError> {
        let mut sample = Self::default();
        while !sample.is_full()
            && let Some(step) = steps.next()
        {
            sample.push(step?.action);
        }
        Ok(sample)
    }

    pub(super) fn push(&mut self, mut action: Action) {
        if let Action::Send(bytes) = &mut action {
            bytes.truncate(MAX_BYTES - self.bytes);
            self.bytes += bytes.len();
        }
        self.actions.push(action);
    }

    pub(super) fn is_full(&self) -> bool {
        self.bytes >= MAX_BYTES || self.actions.len() >= MAX_ACTIONS
    }
}
