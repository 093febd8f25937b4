//! The host's end of a serial line.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use super::eventually;

/// The opcodes of the frames that report a touch and a key.
pub(crate) const PRESS: u8 = 0x73;
pub(crate) const RELEASE: u8 = 0x72;
pub(crate) const KEY: u8 = 0x71;

/// An `AA … CC 33 C3 3C` frame.
pub(crate) fn frame(opcode: u8, data: &[u8]) -> Vec<u8> {
    [&[0xAA, opcode], data, &[0xCC, 0x33, 0xC3, 0x3C]].concat()
}

/// The numbers as big-endian bytes.
pub(crate) fn words(values: &[u16]) -> Vec<u8> {
    values.iter().copied().flat_map(u16::to_be_bytes).collect()
}

/// An open port. It leaves the terminal's modes alone, as `cat` would.
pub(crate) struct Port(File);

impl Port {
    /// Opens `path` as soon as it exists.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        eventually("the serial port", || Ok(Self(rustix::fs::open(path, flags, Mode::empty())?.into())))
    }

    /// The far end of a new pseudo-terminal, which the panel can open at `link` as a serial port.
    pub(crate) fn plug_in(link: &Path) -> Result<Self> {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC)?;
        rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
        pty::grantpt(&master).and_then(|()| pty::unlockpt(&master))?;
        let _ = fs::remove_file(link);
        std::os::unix::fs::symlink(pty::ptsname(&master, Vec::new())?.to_str()?, link)?;
        Ok(Self(master.into()))
    }

    /// Writes all of `bytes`.
    pub(crate) fn send(&mut self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            let count = eventually("room in the port", || Ok(self.0.write(bytes)?))?;
            bytes = &bytes[count..];
        }
        Ok(())
    }

    /// Fails unless the next frames report a press at `from` and a release at `to`.
    pub(crate) fn expect_touch(&mut self, from: [u16; 2], to: [u16; 2]) -> Result<()> {
        self.expect(&frame(PRESS, &words(&from)))?;
        self.expect_release(to)
    }

    /// Fails unless a release at `at` comes next, after any repeats of a press that is held.
    pub(crate) fn expect_release(&mut self, at: [u16; 2]) -> Result<()> {
        let expected = frame(RELEASE, &words(&at));
        loop {
            let reply = self.receive(expected.len())?;
            if reply[1] != PRESS {
                return compare(&reply, &expected);
            }
        }
    }

    /// Fails unless the next bytes from the panel are `expected`.
    pub(crate) fn expect(&mut self, expected: &[u8]) -> Result<()> {
        compare(&self.receive(expected.len())?, expected)
    }

    /// The next `length` bytes from the panel.
    pub(crate) fn receive(&mut self, length: usize) -> Result<Vec<u8>> {
        let mut reply = vec![0; length];
        let mut filled = 0;
        eventually("a reply", || {
            filled += self.0.read(&mut reply[filled..]).unwrap_or(0);
            ensure!(filled == reply.len(), "only {:02X?} came", &reply[..filled]);
            Ok(())
        })?;
        Ok(reply)
    }
}

fn compare(reply: &[u8], expected: &[u8]) -> Result<()> {
    ensure!(reply == expected, "the reply is {reply:02X?}, not {expected:02X?}");
    Ok(())
}
