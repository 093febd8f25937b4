//! What tools learn of a panel at work.

#[cfg_attr(not(feature = "trace"), allow(dead_code, unreachable_pub))]
mod drawn;
mod note;
mod watcher;
#[cfg(feature = "alloc")]
mod watchers;

pub(crate) use drawn::{Content, footprint};
#[cfg(feature = "trace")]
pub use drawn::{Drawn, Primitive};
pub use note::Note;
pub use watcher::{Stimulus, Watcher};
#[cfg(feature = "alloc")]
pub use watchers::Watchers;
