//! Reads what other tools write: dumps, source code, logs and logic analysers' exports.
//!
//! Readers are for kinds of file, not for tools. Those with times and sides make an [`entry::Entry`] of each line,
//! of which `sides` picks the host's.

pub(crate) mod annotations;
pub(crate) mod calls;
mod cells;
pub(crate) mod dump;
pub(crate) mod entry;
pub(crate) mod lines;
pub(crate) mod log;
mod sides;
pub(crate) mod source;
pub(crate) mod table;
mod time;
pub(crate) mod traffic;
pub(crate) mod words;
