//! Turning the signals that would end the process into an orderly stop.

use std::ffi::c_int;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::{fs, io};

use signal_hook::SigId;
use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::low_level::{pipe, unregister};

const TERMINATING: [c_int; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];

/// A descriptor that is readable once such a signal has come.
#[derive(Debug)]
pub(crate) struct Signals {
    reader: UnixStream,
    _writer: UnixStream,
    hooks: Vec<SigId>,
}

impl Signals {
    /// Leaves ignored signals alone, so that `nohup` works.
    pub(crate) fn catch() -> io::Result<Self> {
        let ignored = ignored().unwrap_or(0);
        let (reader, writer) = UnixStream::pair()?;
        let hooks = TERMINATING
            .into_iter()
            .filter(|signal| ignored & (1 << (signal - 1)) == 0)
            .map(|signal| pipe::register(signal, writer.try_clone()?))
            .collect::<io::Result<_>>()?;
        Ok(Self { reader, _writer: writer, hooks })
    }
}

impl AsFd for Signals {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.reader.as_fd()
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        for hook in &self.hooks {
            unregister(*hook);
        }
    }
}

/// A bit for each ignored signal, from signal 1 up.
fn ignored() -> Option<u128> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    u128::from_str_radix(status.split_once("SigIgn:")?.1.split_whitespace().next()?, 16).ok()
}
