//! Nextion and TJC displays.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

extern crate alloc;

mod file;

pub use file::{FileError, TftPictures};
