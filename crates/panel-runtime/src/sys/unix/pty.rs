//! A pseudo-terminal that a host program opens as its serial port.
//!
//! Like a serial port, it keeps nothing while it is closed. The replies of power-up alone wait for the
//! first host, which cannot open the port any sooner.

use std::ffi::OsString;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::termios::{QueueSelector, tcflush};
use serial2::SerialPort;

use super::access_watch::AccessWatch;
use super::interest;
use super::presence::Presence;
use super::symlink::Symlink;
use crate::link::{Received, Transport};
use crate::{Error, Link};

pub(crate) fn open_pty(symlink: Option<&Path>) -> Result<Link, Error> {
    let pty = Pty::open(symlink)?;
    let name = symlink.unwrap_or(pty.device()).display().to_string();
    Ok(Link {
        description: name.clone(),
        name,
        advice: "that the host opens this path as its serial port",
        symlink: pty.symlink(),
        transport: Box::new(pty),
    })
}

#[derive(Debug)]
struct Pty {
    /// Declared first, so that it goes before the device does.
    symlink: Option<Arc<Symlink>>,
    device: PathBuf,
    master: SerialPort,
    watch: Option<AccessWatch>,
    /// With no watch it is held open, or the master would report a hang-up without end.
    _slave: Option<SerialPort>,
    presence: Presence,
    published: bool,
    /// The terminal may hold replies that nobody has read.
    has_replies: bool,
    /// A host has left, and the panel has yet to be told of the next.
    between_hosts: bool,
}

impl Pty {
    fn open(symlink: Option<&Path>) -> Result<Self, Error> {
        let mut pty = Self::raw().map_err(|cause| {
            Error::new("make a pseudo-terminal", cause, "check /dev/ptmx and /dev/pts, or use TCP")
        })?;
        pty.symlink = symlink.map(|path| Symlink::reserve(path, &pty.device).map(Arc::new)).transpose()?;
        Ok(pty)
    }

    fn device(&self) -> &Path {
        &self.device
    }

    fn symlink(&self) -> Weak<Symlink> {
        self.symlink.as_ref().map(Arc::downgrade).unwrap_or_default()
    }

    fn raw() -> io::Result<Self> {
        let (master, slave) = SerialPort::pair()?;
        let mut settings = slave.get_configuration()?;
        settings.set_raw();
        slave.set_configuration(&settings)?;
        let device: PathBuf =
            OsString::from_vec(rustix::pty::ptsname(&master, Vec::new())?.into_bytes()).into();
        let watch = AccessWatch::new(&device).filter(|watch| sees_opening(watch, &device));
        Ok(Self {
            symlink: None,
            device,
            master,
            _slave: watch.is_none().then_some(slave),
            watch: watch.inspect(|watch| watch.drain(drop)),
            presence: Presence::default(),
            published: false,
            has_replies: false,
            between_hosts: false,
        })
    }

    fn has_host(&self) -> bool {
        let mut master = [PollFd::new(&self.master, PollFlags::empty())];
        poll(&mut master, Some(&Timespec::default())).is_err()
            || !master[0].revents().contains(PollFlags::HUP)
    }

    /// Reads until the master is empty or `buffer` is full, and follows the hosts up to that moment.
    fn fill(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut count = 0;
        while count < buffer.len() {
            let read = rustix::io::read(&self.master, &mut buffer[count..]);
            match read {
                Ok(0) | Err(Errno::IO) if self.watch.is_some() => self.presence.hung_up(),
                Ok(length) => count += length,
                Err(Errno::AGAIN) => self.presence.found_empty(),
                Err(Errno::INTR) => {}
                Err(cause) => return Err(cause.into()),
            }
            // Events are taken after the bytes, so that a new host's bytes never come before the news of it.
            if let Some(watch) = &self.watch {
                watch.drain(|access| self.presence.saw(access));
            }
            let is_empty = !matches!(read, Ok(1..));
            // A host that has left after these bytes is dealt with in the next call.
            if (!is_empty || count == 0) && self.presence.take_left() {
                self.between_hosts = true;
                self.discard_output();
            }
            if is_empty {
                break;
            }
        }
        Ok(count)
    }
}

/// Some sandboxes accept a watch on a terminal, and then report nothing.
fn sees_opening(watch: &AccessWatch, device: &Path) -> bool {
    drop(open_slave(device));
    let mut seen = false;
    watch.drain(|_| seen = true);
    seen
}

fn open_slave(device: &Path) -> rustix::io::Result<OwnedFd> {
    let flags = OFlags::RDONLY | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
    rustix::fs::open(device, flags, Mode::empty())
}

impl Transport for Pty {
    fn poll_fds(&self, writing: bool) -> Vec<PollFd<'_>> {
        let watch = self.watch.as_ref().map(|watch| PollFd::new(watch, PollFlags::IN));
        let master = (watch.is_none() || self.presence.is_attended())
            .then(|| PollFd::new(&self.master, interest(writing)));
        watch.into_iter().chain(master).collect()
    }

    fn read(&mut self, buffer: &mut [u8], _now: Instant) -> Result<Received, Error> {
        let count = self.fill(buffer).map_err(|cause| {
            Error::new(format!("read {}", self.device.display()), cause, "start the panel again")
        })?;
        let has_come = count > 0 || self.presence.has_open_file();
        Ok(Received { count, new_host: has_come && std::mem::take(&mut self.between_hosts) })
    }

    fn write(&mut self, bytes: &[u8], _now: Instant) -> usize {
        if self.published && !self.has_host() {
            return bytes.len();
        }
        self.has_replies = true;
        match rustix::io::write(&self.master, bytes) {
            Ok(count) => count,
            Err(Errno::AGAIN | Errno::INTR) => 0,
            Err(_) => bytes.len(),
        }
    }

    fn publish(&mut self) -> Result<(), Error> {
        self.published = true;
        self.symlink.as_deref().map_or(Ok(()), Symlink::publish)
    }

    fn deadline(&self) -> Option<Instant> {
        self.presence.needs_read().then(Instant::now)
    }

    fn discard_output(&mut self) {
        if std::mem::take(&mut self.has_replies) {
            let _ = open_slave(&self.device).and_then(|slave| tcflush(slave, QueueSelector::IFlush));
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::fs::File;
    use std::io::{Read, Write};

    use super::*;

    fn published() -> Pty {
        let mut pty = Pty::open(None).unwrap();
        pty.publish().unwrap();
        pty
    }

    fn open(pty: &Pty) -> File {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        rustix::fs::open(pty.device(), flags, Mode::empty()).unwrap().into()
    }

    /// Reads as the event loop does, until it would sleep. A `|` stands for the news of a new host.
    fn settle(pty: &mut Pty) -> String {
        let mut heard = String::new();
        for _ in 0..100 {
            let mut buffer = [0; 64];
            let Received { count, new_host } = pty.read(&mut buffer, Instant::now()).unwrap();
            heard.extend(new_host.then_some('|'));
            heard += std::str::from_utf8(&buffer[..count]).unwrap();
            if pty.deadline().is_none() && poll(&mut pty.poll_fds(false), Some(&Timespec::default())) == Ok(0)
            {
                return heard;
            }
        }
        panic!("it never sleeps");
    }

    fn say(pty: &mut Pty, text: &str) {
        assert_eq!(pty.write(text.as_bytes(), Instant::now()), text.len());
    }

    fn waiting(mut host: &File) -> String {
        // The kernel hands writes over in the background, and only a read that finds nothing waits for that.
        let mut bytes = Vec::new();
        assert!(host.read_to_end(&mut bytes).is_err());
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn the_next_host_starts_afresh_after_a_pause_or_at_once() {
        for pause in [true, false] {
            let mut pty = published();
            let mut first = open(&pty);
            first.write_all(b"half").unwrap();
            assert_eq!(settle(&mut pty), "half");
            say(&mut pty, "unread");
            drop(first);
            if pause {
                assert_eq!(settle(&mut pty), "");
                say(&mut pty, "touch");
            }
            let mut second = open(&pty);
            second.write_all(b"hello").unwrap();
            assert_eq!(settle(&mut pty), "|hello");
            say(&mut pty, "answer");
            assert_eq!(waiting(&second), "answer");
        }
    }

    #[test]
    fn the_last_bytes_of_a_host_that_has_gone_continue_its_first() {
        let mut pty = published();
        let mut host = open(&pty);
        host.write_all(b"first").unwrap();
        assert_eq!(settle(&mut pty), "first");
        host.write_all(b"last").unwrap();
        drop(host);
        assert_eq!(settle(&mut pty), "last");
        open(&pty).write_all(b"next").unwrap();
        assert_eq!(settle(&mut pty), "|next");
    }

    #[test]
    fn only_the_replies_of_power_up_wait_for_the_first_host() {
        let mut pty = Pty::open(None).unwrap();
        say(&mut pty, "started");
        pty.publish().unwrap();
        settle(&mut pty);
        say(&mut pty, "touch");
        let host = open(&pty);
        assert_eq!(settle(&mut pty), "");
        assert_eq!(waiting(&host), "started");
    }

    #[test]
    fn a_reader_gets_the_replies_to_writers_that_come_and_go() {
        let mut pty = published();
        let reader = open(&pty);
        for part in ["one", "two"] {
            settle(&mut pty);
            open(&pty).write_all(part.as_bytes()).unwrap();
            assert_eq!(settle(&mut pty), part);
            say(&mut pty, part);
        }
        assert_eq!(waiting(&reader), "onetwo");
    }
}
