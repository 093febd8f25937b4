//! Keeping a flood of diagnostics out of the log.

use std::time::{Duration, Instant};

/// Admits a few messages in each period, and counts the rest.
#[derive(Debug, Default)]
pub(crate) struct Throttle {
    period_end: Option<Instant>,
    admitted: u32,
    left_out: u64,
}

impl Throttle {
    const PERIOD: Duration = Duration::from_secs(10);
    const PER_PERIOD: u32 = 20;

    pub(crate) fn admit(&mut self, now: Instant) -> bool {
        if self.period_end.is_none_or(|end| end <= now) {
            self.period_end = Some(now + Self::PERIOD);
            self.admitted = 0;
        }
        let room: bool = self.admitted < Self::PER_PERIOD;
        if room {
            self.admitted += 1;
        } else {
            self.left_out += 1;
        }
        room
    }

    /// When to own up to those left out.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.period_end.filter(|_| self.left_out > 0)
    }

    pub(crate) fn take_left_out(&mut self) -> u64 {
        std::mem::take(&mut self.left_out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_message_is_admitted_or_counted() {
        let (mut throttle, start) = (Throttle::default(), Instant::now());
        assert_eq!((0..500).filter(|_| throttle.admit(start)).count(), 20);
        let end = throttle.deadline().unwrap();
        assert_eq!((throttle.take_left_out(), throttle.deadline()), (480, None));
        assert!(throttle.admit(end));
    }
}
