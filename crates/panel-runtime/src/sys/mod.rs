//! What differs between operating systems. Each module exports the same items.
//!
//! The event loop sleeps in `poll` everywhere. Windows polls only sockets, so there a waker is a pair of
//! them on loopback, and a serial port has threads that wake it.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(crate) use self::unix::*;
#[cfg(windows)]
pub(crate) use self::windows::*;
