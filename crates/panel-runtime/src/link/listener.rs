//! A serial port that is only listened to.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::{Duration, Instant};

use super::is_transient;
use super::serial::{configure, open_error, open_locked};
use crate::sys::Port;
use crate::{Error, waker};

/// Hears a host without answering it. The port is locked and raw, so the system sends nothing either.
#[derive(Debug)]
pub struct PortListener(Port);

impl PortListener {
    /// Opens `device` as [`Link::serial`](crate::Link::serial) does, at the rate that it has.
    pub fn open(device: &Path) -> Result<Self, Error> {
        open_locked(device, None, 1).map(Self).map_err(|cause| open_error(device, &cause))
    }

    /// Changes the rate, and drops what was heard at the last one.
    pub fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        configure(self.0.line(), Some(baud), 1)?;
        self.0.discard_input()
    }

    /// Waits for bytes. Fails with `TimedOut` if none come.
    pub fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let deadline = Instant::now().checked_add(timeout);
        loop {
            waker::sleep(&mut [self.0.poll_fd(false)], deadline).map_err(io::Error::other)?;
            match self.0.read(buffer) {
                Err(cause) if is_transient(&cause) => {}
                read => return read,
            }
            if deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                return Err(ErrorKind::TimedOut.into());
            }
        }
    }
}
