//! What system tests share: child processes, a host's serial port, an X server, a browser, and waiting.

mod chromium;
mod port;
mod process;
mod x_server;

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

pub(super) use chromium::Chromium;
pub(super) use port::{KEY, PRESS, Port, RELEASE, frame, words};
pub(super) use process::Process;
pub(super) use x_server::{Capture, Rgb, XServer};

/// Long enough for a loaded machine. Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(25);

/// Repeats `attempt` until it succeeds. After the timeout, returns its last error.
pub(super) fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    loop {
        match attempt() {
            Err(_) if start.elapsed() < TIMEOUT => thread::sleep(POLL_INTERVAL),
            result => return result.with_context(|| format!("gave up waiting for {what}")),
        }
    }
}
