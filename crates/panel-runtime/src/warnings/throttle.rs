//! Keeping a flood of diagnostics out of the log.

use std::time::{Duration, Instant};

/// Admits a few messages in each period, and counts the rest.
#[derive(Debug, Default)]
pub(crate) struct Throttle {
    period_end: Option<Instant>,
    admitted: u32,
    suppressed: u64,
    /// When the messages so far would have been written, at one for each [`Self::AVERAGE_INTERVAL`].
    caught_up_at: Option<Instant>,
}

impl Throttle {
    const PERIOD: Duration = Duration::from_secs(10);
    const PER_PERIOD: u32 = 20;
    /// In the long run, the log gets one message in this time.
    const AVERAGE_INTERVAL: Duration = Duration::from_secs(60);
    /// How many messages it may be ahead of that, before periods become long.
    const MAX_BURST: u32 = 1000;
    const LONG_PERIOD: Duration = Duration::from_secs(30 * 60);

    pub(crate) fn admit(&mut self, now: Instant) -> bool {
        let caught_up_at = self.caught_up_at.unwrap_or(now).max(now);
        if self.period_end.is_none_or(|end| end <= now) {
            let within_burst = caught_up_at - now < Self::AVERAGE_INTERVAL * Self::MAX_BURST;
            self.period_end = Some(now + if within_burst { Self::PERIOD } else { Self::LONG_PERIOD });
            self.admitted = 0;
        }
        let room = self.admitted < Self::PER_PERIOD;
        if room {
            self.admitted += 1;
            self.caught_up_at = Some(caught_up_at + Self::AVERAGE_INTERVAL);
        } else {
            self.suppressed += 1;
        }
        room
    }

    /// When to log how many were suppressed.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.period_end.filter(|_| self.suppressed > 0)
    }

    pub(crate) fn take_suppressed(&mut self) -> u64 {
        std::mem::take(&mut self.suppressed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_that_never_ends_gets_a_line_a_minute() {
        let mut throttle = Throttle::default();
        let start = Instant::now();
        let mut admitted_on = |day: u64| {
            (0..86_400)
                .filter(|second| throttle.admit(start + Duration::from_secs(day * 86_400 + second)))
                .count()
        };
        assert!((2_400..2_500).contains(&admitted_on(0)));
        assert!((1_400..1_500).contains(&admitted_on(1)));
        // Quiet days allow a burst again.
        assert!((2_400..2_500).contains(&admitted_on(4)));
    }

    #[test]
    fn every_message_is_admitted_or_counted() {
        let mut throttle = Throttle::default();
        let start = Instant::now();
        assert_eq!((0..500).filter(|_| throttle.admit(start)).count(), 20);
        let end = throttle.deadline().unwrap();
        assert_eq!((throttle.take_suppressed(), throttle.deadline()), (480, None));
        assert!(throttle.admit(end));
    }
}
