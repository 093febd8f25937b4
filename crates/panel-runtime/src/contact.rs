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
    /// When to remark that no byte has come.
    first_byte_due: Option<Instant>,
    /// When to call the bytes that have come garbled.
    first_frame_due: Option<Instant>,
}

impl ContactWatch {
    const PATIENCE: Duration = Duration::from_secs(1);
    const SILENCE: Duration = Duration::from_secs(2);

    /// The link is open to hosts from `now`.
    pub(crate) fn listen(&mut self, now: Instant) {
        self.first_byte_due = Some(now + Self::SILENCE);
    }

    /// Stops waiting for a first byte. Returns whether it was still waiting.
    pub(crate) fn take_silence(&mut self) -> bool {
        self.first_byte_due.take().is_some()
    }

    pub(crate) fn contact(&self) -> Contact {
        self.contact
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.first_byte_due.or(self.first_frame_due)
    }

    pub(crate) fn heard_bytes(&mut self, now: Instant) {
        self.first_byte_due = None;
        if self.contact == Contact::Silent {
            self.first_frame_due.get_or_insert(now + Self::PATIENCE);
        }
    }

    pub(crate) fn understood(&mut self) {
        *self = Self { contact: Contact::Understood, ..Self::default() };
    }

    /// Stops waiting for a first frame. Returns whether that leaves the contact newly garbled.
    pub(crate) fn give_up(&mut self) -> bool {
        let waiting = self.first_frame_due.take().is_some();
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
    fn silence_is_remarked_on_once_and_only_if_it_lasts() {
        let mut watch = ContactWatch::default();
        let start = Instant::now();
        watch.listen(start);
        assert_eq!(watch.deadline(), Some(start + Duration::from_secs(2)));
        assert!(watch.take_silence() && !watch.give_up());
        assert_eq!((watch.contact(), watch.deadline()), (Contact::Silent, None));

        watch.listen(start);
        watch.heard_bytes(start);
        assert!(!watch.take_silence());
    }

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
