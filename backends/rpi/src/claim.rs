//! Keeping two programs off one device or pin.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};

use panel_runtime::Error;
use rustix::fs::{FlockOperation, flock, major, minor};
use rustix::io::Errno;

use crate::machine::Machine;
use crate::wiring::Gpio;

pub(crate) const REMEDY: &str = "close that program; for the service, run `sudo systemctl stop panel`";

/// Locks a device until it is closed. Returns false if another program has.
pub(crate) fn lock(device: &File) -> bool {
    flock(device, FlockOperation::NonBlockingLockExclusive) != Err(Errno::WOULDBLOCK)
}

/// Who has locked a device, found without opening it.
pub(crate) fn holder(machine: &Machine, path: &str) -> Option<String> {
    let file = fs::metadata(machine.path(path)).ok()?;
    let id = format!("{:02x}:{:02x}:{}", major(file.dev()), minor(file.dev()), file.ino());
    machine.text("/proc/locks").lines().find_map(|line| {
        let [_, "FLOCK", _, _, pid, locked, ..] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        (locked == id).then(|| {
            if machine.text(&format!("/proc/{pid}/cgroup")).trim_end().ends_with("/panel.service") {
                "the panel service".into()
            } else {
                format!("process {pid}")
            }
        })
    })
}

/// Pins that no other panel may take until this is dropped.
///
/// rppal drives pins without asking the kernel, and a line that the kernel lends may lose its level when
/// it is given back. So each pin is marked by an abstract socket name, which needs no file and no
/// permission, and ends with its process.
#[derive(Default)]
pub(crate) struct Claim {
    _names: Vec<UnixDatagram>,
}

impl Claim {
    pub(crate) fn take(machine: &Machine, pins: impl Iterator<Item = Gpio>) -> Result<Self, Error> {
        let mut names = Vec::new();
        for pin in pins {
            match bind(machine, pin) {
                Ok(name) => names.push(name),
                Err(error) if error.kind() == ErrorKind::AddrInUse => {
                    return Err(Error::new(format_args!("use {pin}"), "another panel has it", REMEDY));
                }
                // A sandbox without sockets can still drive its pins.
                Err(_) => {}
            }
        }
        Ok(Self { _names: names })
    }
}

fn bind(machine: &Machine, pin: Gpio) -> io::Result<UnixDatagram> {
    let name = format!("panel:{}:{pin}", machine.root.display());
    UnixDatagram::bind_addr(&SocketAddr::from_abstract_name(name)?)
}
