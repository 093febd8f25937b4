//! The files that pass between the system test and the firmware. Both compile this module.
//!
//! Each is made of 32-bit words, low byte first, but for pixels, which have 16 bits.

/// The screen's width and height. Then steps: a code and two arguments.
pub(crate) const SCRIPT: &core::ffi::CStr = c"bench.script";
/// For each snapshot its width, its height and its pixels.
pub(crate) const SCREENS: &core::ffi::CStr = c"bench.screens";
/// The deepest stack during power-up, and after it.
pub(crate) const STACK: &core::ffi::CStr = c"bench.stack";

/// Take this many bytes from the UART.
pub(crate) const RECEIVE: u32 = 0;
/// Let milliseconds pass: the low word, then the high one.
pub(crate) const WAIT: u32 = 1;
/// X and Y.
pub(crate) const PRESS: u32 = 2;
/// X and Y.
pub(crate) const MOVE: u32 = 3;
pub(crate) const RELEASE: u32 = 4;
/// The key's number, and whether it is down.
pub(crate) const KEY: u32 = 5;
pub(crate) const RESTART: u32 = 6;
pub(crate) const SNAPSHOT: u32 = 7;
pub(crate) const END_OF_INPUT: u32 = 8;
