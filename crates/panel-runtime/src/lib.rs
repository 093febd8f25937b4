//! Serves a [`panel_core::Panel`] on a Unix machine: a [`Link`] brings the host's bytes, and a
//! [`Backend`] shows the picture, which a [`Viewport`] turns and scales for it.
//! A board with a backlight, a buzzer or pins adds its [`Hardware`]. Sounds go to the system's own
//! player.
//!
//! The engine has a thread of its own, which sleeps in `poll` until there are bytes, a touch or a
//! timer. The screen stays on the caller's thread and works from a copy of the picture, so a slow
//! screen merges frames and never delays a reply.
//!
//! ```no_run
//! use panel_core::{Config, NoStorage, dialect};
//! use panel_runtime::{Link, Picture, Runtime};
//!
//! let link: Link = Link::pty(Some("/tmp/lcd".as_ref()))?;
//! let runtime = Runtime::new(Config::new(&dialect::CHUNFUNG), NoStorage, link)?;
//! runtime.stop_handle().on_signals()?;
//! let last: Picture = runtime.run(None)?;
//! # Ok::<(), panel_runtime::Error>(())
//! ```

mod backend;
mod bell;
mod board;
mod contact;
mod control;
mod engine;
mod error;
mod feed;
mod hardware;
mod letterbox;
mod light;
mod link;
mod mirror;
mod outbox;
mod picture;
mod playback;
mod rotation;
mod runtime;
mod scaler;
mod speaker;
mod throttle;
mod touch_map;
mod viewport;

pub use backend::{Backend, Flow, Frame};
pub use contact::Contact;
pub use control::{Input, InputSender, StopHandle, StorageHandle};
pub use error::Error;
pub use hardware::Hardware;
pub use link::Link;
pub use picture::Picture;
pub use rotation::Rotation;
pub use runtime::Runtime;
pub use touch_map::{Finger, TouchMap};
pub use viewport::Viewport;
