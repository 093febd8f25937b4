//! Noticing that the host is silent, or makes no sense.

use std::time::{Duration, Instant};

/// How far the host has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contact {
    /// No bytes have arrived.
    #[default]
    Silent,
    /// Bytes have arrived, but no valid frame.
    Garbled,
    /// A valid frame has arrived.
    Understood,
}

impl Contact {
    /// What is wrong and what to check, short enough for a title bar.
    pub fn advice(self) -> Option<&'static str> {
        match self {
            Self::Silent => Some("no bytes yet: check the host's port and the wiring"),
            Self::Garbled => Some("bytes but no valid frame: check the baud rate and the dialect"),
            Self::Understood => None,
        }
    }
}

/// Follows the [`Contact`], giving a first frame time to arrive before calling it garbled.
#[derive(Debug, Default)]
pub(crate) struct ContactWatch {
    contact: Contact,
    deadline: Option<Instant>,
}

impl ContactWatch {
    const PATIENCE: Duration = Duration::from_secs(1);

    pub(crate) fn contact(&self) -> Contact {
        self.contact
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    pub(crate) fn heard_bytes(&mut self, now: Instant) {
        if self.contact == Contact::Silent {
            self.deadline.get_or_insert(now + Self::PATIENCE);
        }
    }

    pub(crate) fn understood(&mut self) {
        *self = Self { contact: Contact::Understood, deadline: None };
    }

    /// Stops waiting for a first frame. Returns whether that leaves the contact newly garbled.
    pub(crate) fn give_up(&mut self) -> bool {
        let waiting: bool = self.deadline.take().is_some();
        if waiting {
            self.contact = Contact::Garbled;
        }
        waiting
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn garbage_is_reported_once_and_a_frame_ends_it() {
        let mut watch = ContactWatch::default();
        assert!(!watch.give_up());
        watch.heard_bytes(Instant::now());
        assert!(watch.give_up());
        watch.heard_bytes(Instant::now());
        assert_eq!((watch.contact(), watch.deadline()), (Contact::Garbled, None));
        watch.understood();
        watch.heard_bytes(Instant::now());
        assert_eq!((watch.contact(), watch.deadline()), (Contact::Understood, None));
    }
}
