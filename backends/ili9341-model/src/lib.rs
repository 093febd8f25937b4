//! Models of the ILI9341, four related display controllers and the XPT2046, which see only what the chips would: bytes, pins and time.
//!
//! They are written from the command sets, and share no code with the driver. Each lends `embedded-hal`
//! devices, counts its [`Traffic`], and keeps the first [`Fault`]. As on a real bus, a fault gives the
//! driver no error. Time passes only in delays.
//!
//! ```
//! use embedded_hal::{digital::OutputPin, spi::SpiDevice};
//! use panel_ili9341_model::{Fault, Ili9341};
//!
//! let lcd = Ili9341::new();
//! lcd.dc().set_low().unwrap();
//! lcd.spi().write(&[0x01]).unwrap();
//! lcd.spi().write(&[0x11]).unwrap();
//! assert!(matches!(lcd.fault(), Some(Fault::TooSoon { command: 0x11, .. })));
//! ```

mod bus;
mod controller;
mod fault;
mod kind;
mod lcd;
mod memory;
mod xpt2046;

pub use bus::{Spi, Traffic};
pub use fault::Fault;
pub use kind::Kind;
pub use lcd::{Delay, Glass, Ili9341, Lcd, Output};
pub use xpt2046::{PenIrq, Xpt2046};

/// The columns of an ILI9341's memory, and of its glass in portrait.
pub const COLUMNS: usize = 240;
/// The rows of both.
pub const ROWS: usize = 320;
