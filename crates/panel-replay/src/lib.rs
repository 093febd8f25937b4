//! Plays recorded host traffic into a panel, in virtual time.
//!
//! A reader turns a file into [`Step`]s, a [`Replay`] carries them out, and an [`Observer`] is
//! told each [`Event`]. All three stream; [`Record`] is the observer that keeps everything.
//!
//! ```
//! use panel_core::{Config, NoStorage, dialect};
//! use panel_replay::{Record, Replay, Steps};
//!
//! let transcript: &[u8] = b"AA 00 CC 33 C3 3C  # handshake";
//! let mut record = Record::default();
//! let mut replay = Replay::new(Config::new(&dialect::DWIN_HMI), NoStorage);
//! for step in Steps::detect(transcript)? {
//!     replay.step(&step?, &mut record)?;
//! }
//! replay.finish(&mut record)?;
//! assert_eq!(record.replies.len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod animation;
mod board;
mod capture;
mod choice;
mod event;
mod foreign;
mod frames;
mod input;
mod queue;
mod replay;
mod see;
mod sniff;
mod step;
mod transcript;

pub use animation::{GifWriter, RealTime};
pub use event::{Event, Observer, Record, Screen, Span, Text};
pub use frames::are_replies;
pub use input::{Format, ReadError, Steps};
pub use replay::{FINAL_SILENCE_MS, Mismatch, Replay, ReplayError};
pub use see::{Sight, Unseen};
pub use step::{Action, Hex, Pattern, Step};
pub use transcript::recorder::{Recorder, input_line};
pub use transcript::to_text;
