//! Replies on their way to the host, and the rate changes between them.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::link::Transport;

/// A bounded queue that never blocks. When it is full it drops whole replies.
#[derive(Debug, Default)]
pub(crate) struct Outbox {
    /// The reply that the panel is still writing.
    reply: Vec<u8>,
    queue: VecDeque<u8>,
    /// A new rate, and how many queued bytes have to leave before it applies.
    baud_change: Option<(u32, usize)>,
    /// Since when the link has taken nothing.
    blocked_since: Option<Instant>,
    warned: bool,
}

impl Outbox {
    /// Room for sixteen of the longest replies.
    const CAPACITY: usize = 1 << 20;
    const STALL_TIMEOUT: Duration = Duration::from_secs(3);

    pub(crate) fn push(&mut self, bytes: &[u8]) {
        if self.reply.len() <= Self::CAPACITY {
            self.reply.extend_from_slice(bytes);
        }
    }

    pub(crate) fn end_reply(&mut self) {
        if self.queue.len() + self.reply.len() <= Self::CAPACITY {
            self.queue.extend(&self.reply);
        } else {
            self.warn();
        }
        self.reply.clear();
    }

    /// Changes the rate after what is queued. This replaces a change that is still waiting.
    pub(crate) fn set_baud(&mut self, baud: u32) {
        let ahead = self.baud_change.map_or(self.queue.len(), |(_, ahead)| ahead);
        self.baud_change = Some((baud, ahead));
    }

    /// Forgets what is queued.
    pub(crate) fn clear(&mut self) {
        self.queue.clear();
        self.baud_change = self.baud_change.map(|(baud, _)| (baud, 0));
        self.blocked_since = None;
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// Whether it is waiting for room in the link.
    pub(crate) fn is_blocked(&self) -> bool {
        self.blocked_since.is_some()
    }

    /// When to call [`Self::flush`] even though the link has not become writable.
    pub(crate) fn deadline(&self, link: &dyn Transport) -> Option<Instant> {
        match self.blocked_since {
            // A slow line takes nothing for as long as it is sending what it has.
            Some(since) => Some(link.busy_until().map_or(since, |end| end.max(since)) + Self::STALL_TIMEOUT),
            None => self.baud_change.and(link.busy_until()),
        }
    }

    /// Gives the link as much as it will take.
    pub(crate) fn flush(&mut self, link: &mut dyn Transport, now: Instant) {
        loop {
            if let Some((baud, 0)) = self.baud_change {
                if link.busy_until().is_some_and(|end| now < end) {
                    return;
                }
                self.baud_change = None;
                link.set_baud(baud).unwrap_or_else(|error| log::warn!("{error}"));
            }
            let front = self.queue.as_slices().0;
            let due = self.baud_change.map_or(front.len(), |(_, ahead)| ahead.min(front.len()));
            if due == 0 {
                return;
            }
            let taken = link.write(&front[..due], now);
            if taken > 0 {
                self.queue.drain(..taken);
                self.baud_change = self.baud_change.map(|(baud, ahead)| (baud, ahead - taken));
                self.blocked_since = None;
                continue;
            }
            self.blocked_since.get_or_insert(now);
            if self.deadline(link).is_some_and(|deadline| now < deadline) {
                return;
            }
            self.warn();
            self.clear();
            link.discard_output();
        }
    }

    fn warn(&mut self) {
        if !std::mem::replace(&mut self.warned, true) {
            log::warn!("the host is not reading its replies; those it leaves waiting are dropped");
        }
    }
}

#[cfg(test)]
mod tests {
    use rustix::event::PollFd;

    use super::*;
    use crate::Error;
    use crate::link::Received;

    /// Takes `room` bytes, and notes how many it had at each change of rate.
    #[derive(Debug, Default)]
    struct FakeLink {
        room: usize,
        sent: Vec<u8>,
        rates: Vec<(u32, usize)>,
        busy_until: Option<Instant>,
    }

    impl Transport for FakeLink {
        fn poll_fds(&self, _: bool) -> Vec<PollFd<'_>> {
            Vec::new()
        }
        fn read(&mut self, _: &mut [u8], _: Instant) -> Result<Received, Error> {
            Ok(Received::NOTHING)
        }
        fn write(&mut self, bytes: &[u8], _: Instant) -> usize {
            let taken = bytes.len().min(self.room);
            self.room -= taken;
            self.sent.extend(&bytes[..taken]);
            taken
        }
        fn set_baud(&mut self, baud: u32) -> Result<(), Error> {
            self.rates.push((baud, self.sent.len()));
            Ok(())
        }
        fn busy_until(&self) -> Option<Instant> {
            self.busy_until
        }
    }

    fn reply(outbox: &mut Outbox, bytes: &[u8]) {
        outbox.push(bytes);
        outbox.end_reply();
    }

    #[test]
    fn a_long_reply_survives_a_slow_reader() {
        let mut outbox = Outbox::default();
        let mut link = FakeLink::default();
        let start = Instant::now();
        let long: Vec<u8> = (0..66_000).map(|i| (i % 251) as u8).collect();
        reply(&mut outbox, &long);
        for second in 0..66 {
            link.room = 1000;
            outbox.flush(&mut link, start + Duration::from_secs(second));
        }
        assert!(link.sent == long);
        assert_eq!(outbox.deadline(&link), None);
    }

    #[test]
    fn a_full_queue_drops_whole_replies() {
        let mut outbox = Outbox::default();
        let mut link = FakeLink { room: usize::MAX, ..FakeLink::default() };
        (0..100).for_each(|_| reply(&mut outbox, &[7; 100_000]));
        outbox.flush(&mut link, Instant::now());
        assert_eq!(link.sent.len(), 1_000_000);
    }

    #[test]
    fn stalled_output_is_dropped_but_the_rate_still_changes() {
        let mut outbox = Outbox::default();
        let mut link = FakeLink::default();
        reply(&mut outbox, b"old");
        outbox.set_baud(9600);
        outbox.flush(&mut link, Instant::now());
        assert!(outbox.is_blocked() && link.rates.is_empty());
        let deadline = outbox.deadline(&link).unwrap();
        outbox.flush(&mut link, deadline);
        assert!(outbox.is_empty() && !outbox.is_blocked());
        assert_eq!(link.rates, [(9600, 0)]);
    }

    #[test]
    fn the_rate_changes_once_earlier_bytes_have_left_the_wire() {
        let start = Instant::now();
        let mut outbox = Outbox::default();
        let end = start + Duration::from_millis(50);
        let mut link = FakeLink { room: 99, busy_until: Some(end), ..FakeLink::default() };
        reply(&mut outbox, b"old");
        outbox.set_baud(9600);
        reply(&mut outbox, b"new");
        outbox.flush(&mut link, start);
        assert_eq!((&link.sent[..], link.rates.len(), outbox.deadline(&link)), (&b"old"[..], 0, Some(end)));
        outbox.flush(&mut link, end);
        assert_eq!((&link.sent[..], &link.rates[..]), (&b"oldnew"[..], &[(9600, 3)][..]));
    }
}
