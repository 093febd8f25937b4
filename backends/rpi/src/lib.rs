//! A Raspberry Pi, from the Zero to the 5, as a serial LCD module.
//!
//! A [`Wiring`] says what is on which pin. [`Screen`] is an SPI display with its touch controller, and
//! [`Lines`] is all the rest: the backlight, buzzer, BUSY, RS-485 direction, GPIO and keys. An SPI
//! display needs both, and any other backend can have the lines alone. [`Doctor`] finds what is not set up.
//!
//! ```
//! use std::path::Path;
//!
//! use panel_core::{Config, NoStorage, dialect};
//! use panel_rpi::{Lines, Screen, Wiring};
//! use panel_runtime::{Error, Link, Picture, Rotation, Runtime};
//!
//! fn serve(wiring_file: &Path) -> Result<Picture, Error> {
//!     let wiring = Wiring::read(wiring_file)?;
//!     let runtime = Runtime::new(Config::new(&dialect::CHUNFUNG), NoStorage, Link::pty(None)?)?;
//!     let mut screen = Screen::open(&wiring, Rotation::Deg0, runtime.input())?;
//!     let lines = Lines::open(&wiring, runtime.input())?;
//!     runtime.with_hardware(lines).run(Some(&mut screen))
//! }
//!
//! // On a Pi, an empty file serves with the default wiring. A mistake is found before any pin is driven.
//! let file = tempfile::NamedTempFile::new()?;
//! std::fs::write(&file, "[dispaly]")?;
//! let error = serve(file.path()).err().unwrap();
//! assert!(error.to_string().contains("dispaly"));
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! The crate is tested against mock pins, models of the chips and made-up `/sys` trees, and in an
//! emulator. It has not run on a Pi. On systems other than Linux it is empty.

#![cfg(target_os = "linux")]

mod boot;
mod calibrate;
mod claim;
mod doctor;
mod edges;
#[cfg(test)]
mod fake;
mod header;
mod lcd;
mod lines;
mod machine;
mod matrix;
mod pins;
mod pwm;
mod sampler;
mod screen;
mod spi;
mod touch;
mod wiring;

pub use calibrate::calibrate;
pub use doctor::{Doctor, Finding, Verdict};
pub use lines::Lines;
pub use screen::Screen;
pub use wiring::Wiring;
