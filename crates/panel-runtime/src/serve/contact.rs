//! Noticing that the host is silent, or sends no valid frame.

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
pub(crate) struct ContactMonitor {
    contact: Contact,
    /// When to log that no byte has come.
    first_byte_due: Option<Instant>,
    /// When to report that the bytes so far hold no valid frame.
    first_frame_due: Option<Instant>,
}

impl ContactMonitor {
    const FIRST_FRAME_TIMEOUT: Duration = Duration::from_secs(1);
    const FIRST_BYTE_TIMEOUT: Duration = Duration::from_secs(2);

    /// The link is open to hosts from `now`.
    pub(crate) fn listen(&mut self, now: Instant) {
        self.first_byte_due = Some(now + Self::FIRST_BYTE_TIMEOUT);
    }

    /// Stops waiting for a first byte. Returns whether it was still waiting.
    pub(crate) fn stop_waiting_for_byte(&mut self) -> bool {
        self.first_byte_due.take().is_some()
    }

    pub(crate) fn current(&self) -> Contact {
        self.contact
    }

    /// What the screen says until a frame is understood. `advice` is what to check if no bytes come.
    pub(crate) fn progress(&self, advice: &str) -> Option<String> {
        match self.contact {
            Contact::Silent if self.deadline().is_some() => Some("Waiting for the host.".into()),
            Contact::Silent => Some(format!(
                "No bytes yet. Restart the host, which may draw only once. Then check {advice}."
            )),
            Contact::Garbled => {
                Some("Bytes arrive, but no valid frame. Check the baud rate and the dialect.".into())
            }
            Contact::Understood => None,
        }
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.first_byte_due.or(self.first_frame_due)
    }

    pub(crate) fn bytes_received(&mut self, now: Instant) {
        self.first_byte_due = None;
        if self.contact == Contact::Silent {
            self.first_frame_due.get_or_insert(now + Self::FIRST_FRAME_TIMEOUT);
        }
    }

    pub(crate) fn understood(&mut self) {
        *self = Self { contact: Contact::Understood, ..Self::default() };
    }

    /// Stops waiting for a first frame. Returns whether that leaves the contact newly garbled.
    pub(crate) fn stop_waiting_for_frame(&mut self) -> bool {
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
    fn silence_is_logged_once_and_only_if_it_lasts() {
        let mut monitor = ContactMonitor::default();
        let start = Instant::now();
        monitor.listen(start);
        assert_eq!(monitor.deadline(), Some(start + Duration::from_secs(2)));
        assert!(monitor.stop_waiting_for_byte() && !monitor.stop_waiting_for_frame());
        assert_eq!((monitor.current(), monitor.deadline()), (Contact::Silent, None));

        monitor.listen(start);
        monitor.bytes_received(start);
        assert!(!monitor.stop_waiting_for_byte());
    }

    #[test]
    fn garbage_is_reported_once_and_a_frame_ends_it() {
        let mut monitor = ContactMonitor::default();
        assert!(!monitor.stop_waiting_for_frame());
        monitor.bytes_received(Instant::now());
        assert!(monitor.stop_waiting_for_frame());
        monitor.bytes_received(Instant::now());
        assert_eq!((monitor.current(), monitor.deadline()), (Contact::Garbled, None));
        monitor.understood();
        monitor.bytes_received(Instant::now());
        assert_eq!((monitor.current(), monitor.deadline()), (Contact::Understood, None));
    }
}
