//! A serial port's descriptor, which never blocks.

use std::io::{self, ErrorKind};
use std::path::Path;

use rustix::event::PollFd;
use rustix::fs::{FlockOperation, Mode, OFlags, flock};
use rustix::io::Errno;
use serial2::{SerialPort, Settings};

use super::interest;
use crate::link::PortFault;

/// Opens and locks a port, and changes no setting: those belong to everyone who has it open.
pub(crate) fn open_port(device: &Path) -> io::Result<SerialPort> {
    let flags = OFlags::RDWR | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    let port = SerialPort::from(rustix::fs::open(device, flags, Mode::empty())?);
    // A system that cannot lock devices at all can still use them.
    if flock(&port, FlockOperation::NonBlockingLockExclusive) == Err(Errno::WOULDBLOCK) {
        return Err(ErrorKind::ResourceBusy.into());
    }
    Ok(port)
}

/// A raw line needs nothing more.
pub(crate) fn adjust_line(_settings: &mut Settings) {}

pub(crate) fn port_fault(cause: &io::Error) -> PortFault {
    if matches!(Errno::from_io_error(cause), Some(Errno::NOTTY | Errno::ISDIR | Errno::INVAL)) {
        return PortFault::NotAPort;
    }
    match cause.kind() {
        ErrorKind::NotFound => PortFault::Missing,
        ErrorKind::PermissionDenied => {
            PortFault::Forbidden("join the group that owns it (usually dialout) and log in again")
        }
        ErrorKind::ResourceBusy => {
            PortFault::Busy("close that program; for the service, run `sudo systemctl stop panel`")
        }
        _ => PortFault::Other,
    }
}

#[derive(Debug)]
pub(crate) struct Port(SerialPort);

impl Port {
    pub(crate) fn new(line: SerialPort) -> io::Result<Self> {
        Ok(Self(line))
    }

    /// For its settings only.
    pub(crate) fn line(&self) -> &SerialPort {
        &self.0
    }

    pub(crate) fn poll_fd(&self, writing: bool) -> PollFd<'_> {
        PollFd::new(&self.0, interest(writing))
    }

    pub(crate) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(rustix::io::read(&self.0, buffer)?)
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        Ok(rustix::io::write(&self.0, bytes)?)
    }

    /// Waits until what was written has left. A port that has gone is found out by the next read.
    pub(crate) fn drain(&self) {
        while rustix::termios::tcdrain(&self.0) == Err(Errno::INTR) {}
    }

    pub(crate) fn discard_input(&self) -> io::Result<()> {
        self.0.discard_input_buffer()
    }

    pub(crate) fn discard_output(&self) {
        let _ = self.0.discard_output_buffer();
    }
}
