//! Sleeping in `poll`, and waking a thread that does.

use std::io::{Read, Write};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, poll};
use rustix::fd::{AsFd, BorrowedFd};
use rustix::io::Errno;

use crate::Error;
use crate::sys::{self, Socket};

/// `poll` on Windows and macOS refuses a timeout of over 24 days.
const LONGEST_SLEEP: Duration = Duration::from_secs(20 * 24 * 3600);

/// A descriptor that is readable from when it is woken until it is reset.
#[derive(Debug)]
pub(crate) struct Waker {
    sender: Socket,
    receiver: Socket,
}

impl Waker {
    pub(crate) fn new() -> Result<Self, Error> {
        let (sender, receiver) = sys::socket_pair().map_err(Error::system)?;
        sender.set_nonblocking(true).and(receiver.set_nonblocking(true)).map_err(Error::system)?;
        Ok(Self { sender, receiver })
    }

    pub(crate) fn wake(&self) {
        // This fails only when the socket is full, and then it is readable already.
        let _ = (&self.sender).write(&[1]);
    }

    /// Call this before looking for work, so that no wake-up is missed.
    pub(crate) fn reset(&self) {
        while matches!((&self.receiver).read(&mut [0; 256]), Ok(256)) {}
    }
}

impl AsFd for Waker {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.receiver.as_fd()
    }
}

/// Sleeps until a descriptor is ready, a signal arrives or the deadline passes.
pub(crate) fn sleep(watched: &mut [PollFd<'_>], deadline: Option<Instant>) -> Result<(), Error> {
    let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    let timeout = left.and_then(|left| left.min(LONGEST_SLEEP).try_into().ok());
    match poll(watched, timeout.as_ref()) {
        Ok(_) | Err(Errno::INTR) => Ok(()),
        Err(cause) => Err(Error::system(cause)),
    }
}
