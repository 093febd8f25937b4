//! A pseudo-terminal that a host program opens as its serial port.

use std::ffi::OsString;
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::time::Instant;

use rustix::event::PollFd;
use rustix::io::Errno;
use serial2::SerialPort;

use super::symlink::Symlink;
use super::{Received, Transport, interest};
use crate::Error;

#[derive(Debug)]
pub(super) struct Pty {
    /// Declared first, so that it goes before the device does.
    symlink: Option<Symlink>,
    device: PathBuf,
    master: SerialPort,
    /// Held open so that the master sees no hang-up between hosts.
    slave: SerialPort,
}

impl Pty {
    pub(super) fn open(symlink: Option<&Path>) -> Result<Self, Error> {
        let mut pty = Self::raw().map_err(|cause| {
            Error::new("make a pseudo-terminal", cause, "check /dev/ptmx and /dev/pts, or use TCP")
        })?;
        pty.symlink = symlink.map(|path| Symlink::reserve(path, &pty.device)).transpose()?;
        Ok(pty)
    }

    pub(super) fn device(&self) -> &Path {
        &self.device
    }

    fn raw() -> io::Result<Self> {
        let (master, slave) = SerialPort::pair()?;
        let mut settings = slave.get_configuration()?;
        settings.set_raw();
        slave.set_configuration(&settings)?;
        let device = OsString::from_vec(rustix::pty::ptsname(&master, Vec::new())?.into_bytes()).into();
        Ok(Self { symlink: None, device, master, slave })
    }
}

impl Transport for Pty {
    fn poll_fds(&self, writing: bool) -> Vec<PollFd<'_>> {
        vec![PollFd::new(&self.master, interest(writing))]
    }

    fn read(&mut self, buffer: &mut [u8], _now: Instant) -> Result<Received, Error> {
        match rustix::io::read(&self.master, buffer) {
            Ok(count) => Ok(Received { count, new_host: false }),
            Err(Errno::AGAIN | Errno::INTR) => Ok(Received::NOTHING),
            Err(cause) => {
                Err(Error::new(format!("read {}", self.device.display()), cause, "start the panel again"))
            }
        }
    }

    fn write(&mut self, bytes: &[u8], _now: Instant) -> usize {
        match rustix::io::write(&self.master, bytes) {
            Ok(count) => count,
            Err(Errno::AGAIN | Errno::INTR) => 0,
            Err(_) => bytes.len(),
        }
    }

    fn publish(&mut self) -> Result<(), Error> {
        self.symlink.as_ref().map_or(Ok(()), Symlink::publish)
    }

    fn discard_output(&mut self) {
        let _ = self.slave.discard_input_buffer();
    }
}
