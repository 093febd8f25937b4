//! Turning the signals that would end the process into an orderly stop, and noticing SIGCONT.

use std::ffi::c_int;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::{fs, io};

use signal_hook::SigId;
use signal_hook::consts::{SIGALRM, SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::low_level::{pipe, unregister};

const TERMINATING: [c_int; 8] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU];

/// A descriptor that is readable once one of some signals has come.
#[derive(Debug)]
pub(crate) struct Signals {
    reader: UnixStream,
    _writer: UnixStream,
    hooks: Vec<SigId>,
}

impl Signals {
    pub(crate) fn terminating() -> io::Result<Self> {
        Self::catch(&TERMINATING)
    }

    pub(crate) fn continuing() -> io::Result<Self> {
        Self::catch(&[SIGCONT])
    }

    /// Forgets the signals that have come.
    pub(crate) fn reset(&self) {
        while rustix::io::read(&self.reader, &mut [0; 64]).is_ok() {}
    }

    /// Leaves ignored signals alone, so that `nohup` works.
    fn catch(signals: &[c_int]) -> io::Result<Self> {
        let ignored = ignored().unwrap_or(0);
        let (reader, writer) = UnixStream::pair()?;
        reader.set_nonblocking(true)?;
        let hooks = signals
            .iter()
            .copied()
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
