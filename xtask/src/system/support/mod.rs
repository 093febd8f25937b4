//! What system tests share: child processes, a serial port, an X server, a browser, emulators, and waiting.

mod chromium;
pub(super) mod debian;
mod guest;
pub(super) mod initrd;
pub(super) mod picture;
mod port;
mod process;
mod x_server;

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

pub(super) use chromium::Chromium;
pub(super) use guest::Guest;
pub(super) use port::{KEY, PRESS, Port, RELEASE, frame, words};
pub(super) use process::Process;
pub(super) use x_server::{Capture, Rgb, XServer};

/// Long enough for a loaded machine. Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(25);

/// The same as [`eventually`], for what an emulated machine does.
pub(super) fn in_guest<T>(what: &str, attempt: impl FnMut() -> Result<T>) -> Result<T> {
    within(guest::TIMEOUT, what, attempt)
}

/// Repeats `attempt` until it succeeds. After the timeout, returns its last error.
pub(super) fn eventually<T>(what: &str, attempt: impl FnMut() -> Result<T>) -> Result<T> {
    within(TIMEOUT, what, attempt)
}

fn within<T>(timeout: Duration, what: &str, mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    loop {
        match attempt() {
            Err(_) if start.elapsed() < timeout => thread::sleep(POLL_INTERVAL),
            result => return result.with_context(|| format!("gave up waiting for {what}")),
        }
    }
}
