//! Nextion and TJC displays, as a [`Protocol`](panel_core::Protocol) of `panel-core`.
//!
//! It runs the project that a user already has: the `.HMI` file that the vendor's editor saves, or the
//! `.tft` that it compiles. That file is the storage's record [`Key::Project`](panel_core::Key::Project),
//! and the host may also upload it. With none, the drawing instructions still work.
//!
//! ```
//! use panel_core::{Board, Config, Framebuffer, Instant, NoStorage, Panel, Point};
//!
//! struct Uart(Vec<u8>);
//!
//! impl Board for Uart {
//!     fn send(&mut self, bytes: &[u8]) {
//!         self.0.extend_from_slice(bytes);
//!     }
//! }
//!
//! let (config, now) = (Config::new(&panel_nextion::NEXTION), Instant::from_millis(0));
//! let surface = Framebuffer::new(vec![0; config.pixels()]);
//! let mut panel = Panel::open(config, surface, NoStorage, Uart(Vec::new()), now);
//! panel.receive_all(b"cls RED\xFF\xFF\xFFget 2+3*4\xFF\xFF\xFF", now);
//!
//! assert!(panel.board().0.ends_with(b"\x71\x14\0\0\0\xFF\xFF\xFF"));
//! let mut row = [0];
//! panel.read_row(Point::zero(), &mut row);
//! assert_eq!(row, [0xF800]);
//! ```
//!
//! ```text
//! file ─► model ◄─ script        each kind of file loads into one model, with its scripts parsed
//! bytes ─► link ─► machine ─► draw ─► Io
//! ```

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

extern crate alloc;

mod crc;
mod draw;
mod encoding;
mod failure;
mod file;
mod link;
mod location;
mod machine;
mod model;
mod names;
mod number;
mod protocol;
mod script;
mod survey;

pub use file::{FileError, TftPictures};
pub use protocol::{NEXTION, Nextion};
pub use survey::{Member, Survey};
