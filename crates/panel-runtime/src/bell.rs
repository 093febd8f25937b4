//! Sleeping in `poll`, and waking a thread that does.

use std::io::{Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::time::Instant;

use rustix::event::{PollFd, poll};
use rustix::io::Errno;

use crate::Error;

/// A descriptor that is readable from when it is rung until it is silenced.
#[derive(Debug)]
pub(crate) struct Bell {
    rope: UnixStream,
    ear: UnixStream,
}

impl Bell {
    pub(crate) fn new() -> Result<Self, Error> {
        let (rope, ear) = UnixStream::pair().map_err(Error::system)?;
        rope.set_nonblocking(true).and(ear.set_nonblocking(true)).map_err(Error::system)?;
        Ok(Self { rope, ear })
    }

    pub(crate) fn ring(&self) {
        // This fails only when the socket is full, and then it is ringing already.
        let _ = (&self.rope).write(&[1]);
    }

    pub(crate) fn ring_on_signal(&self, signal: i32) -> Result<(), Error> {
        let rope = self.rope.try_clone().map_err(Error::system)?;
        signal_hook::low_level::pipe::register(signal, rope).map(drop).map_err(Error::system)
    }

    /// Call this before looking at what it rang for, so that no ring is missed.
    pub(crate) fn silence(&self) {
        while matches!((&self.ear).read(&mut [0; 256]), Ok(256)) {}
    }
}

impl AsFd for Bell {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.ear.as_fd()
    }
}

/// Sleeps until a descriptor is ready, a signal arrives or the deadline passes.
pub(crate) fn sleep(watched: &mut [PollFd<'_>], deadline: Option<Instant>) -> Result<(), Error> {
    let timeout =
        deadline.and_then(|deadline| deadline.saturating_duration_since(Instant::now()).try_into().ok());
    match poll(watched, timeout.as_ref()) {
        Ok(_) | Err(Errno::INTR) => Ok(()),
        Err(cause) => Err(Error::system(cause)),
    }
}
