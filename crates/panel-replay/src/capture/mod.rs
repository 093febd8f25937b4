//! Reads what other tools write: dumps, source code, terminals' logs and logic analysers' exports.
//!
//! Logs and exports become [`traffic::Entry`]s, of which `sides` picks the host's.

pub(crate) mod dump;
pub(crate) mod lines;
pub(crate) mod saleae;
mod sides;
pub(crate) mod sigrok;
pub(crate) mod source;
pub(crate) mod terminal;
mod time;
pub(crate) mod traffic;
mod words;
