//! The protocols of serial LCD modules, drawn on any [embedded-graphics] display.
//!
//! The core has no I/O, clock, thread or heap. The caller passes bytes and the time to a
//! [`Panel`], and gets back replies through its [`Board`], pixels on its [`Surface`], and the next
//! deadline.
//!
//! ```
//! use panel_core::{Board, Config, Framebuffer, Instant, NoStorage, Panel, Point, dialect};
//!
//! struct Uart(Vec<u8>);
//!
//! impl Board for Uart {
//!     fn send(&mut self, bytes: &[u8]) {
//!         self.0.extend_from_slice(bytes);
//!     }
//! }
//!
//! let config = Config::new(&dialect::DWIN_HMI);
//! let surface = Framebuffer::new(vec![0; config.pixels()]);
//! let now = Instant::from_millis(0);
//! let mut panel = Panel::new(config, surface, NoStorage, Uart(Vec::new()), now);
//!
//! // A handshake, then a white dot at (2, 1).
//! panel.receive_all(b"\xAA\x00\xCC\x33\xC3\x3C", now);
//! panel.receive_all(b"\xAA\x51\x00\x02\x00\x01\xCC\x33\xC3\x3C", now);
//!
//! assert!(panel.board().0.starts_with(b"\xAA\x00OK"));
//! let mut row = [0; 3];
//! panel.read_row(Point::new(0, 1), &mut row);
//! assert_eq!(row, [0x001F, 0x001F, 0xFFFF]);
//! ```
//!
//! # Cargo features
//!
//! All but `defmt` are on by default. Firmware turns the defaults off and names what it needs.
//!
//! | Feature | Adds |
//! |---|---|
//! | `chunfung`, `dwin-hmi`, … or `all-dialects` | that [dialect](dialect::ALL), and the parts of the engine that it uses |
//! | `all-operations` | the whole engine, which a dialect from outside this crate needs |
//! | `ascii-8x16`, `gb2312-24`, … or `all-fonts` | that built-in font; other sizes are scaled from the nearest |
//! | `trace` | the names and layouts of fields, for tools that explain frames, and a [`Note`] of everything drawn |
//! | `defmt` | `defmt::Format` for [`Diagnostic`] and the small value types |
//!
//! [embedded-graphics]: https://docs.rs/embedded-graphics

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod board;
mod built;
mod config;
mod diagnostic;
pub mod dialect;
#[cfg_attr(not(feature = "trace"), allow(dead_code, unreachable_pub))]
mod drawn;
mod engine;
mod event;
mod geometry;
mod instant;
pub mod op;
mod panel;
mod raster;
mod settings;
mod storage;
mod surface;
mod watcher;
mod wire;

pub use board::{Board, Note, Pin, Sound, WallClock};
pub use config::{Config, MAX_SIDE};
pub use diagnostic::{Diagnostic, Fault};
#[cfg(feature = "trace")]
pub use drawn::{Drawn, Primitive};
pub use embedded_graphics_core::geometry::{Point, Size};
pub use event::Event;
pub use geometry::{Area, Color, Direction};
pub use instant::Instant;
pub use panel::{Panel, Touch};
pub use settings::{Setting, Settings};
pub use storage::*;
pub use surface::{Damage, Frame, Framebuffer, Surface, WriteOnly};
pub use watcher::{Stimulus, Watcher};
pub use wire::MAX_DATA;
