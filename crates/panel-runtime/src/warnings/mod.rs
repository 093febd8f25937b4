//! What the log says of a host's faults: each once, with a count.

mod encoding;
mod live;
mod tally;
mod throttle;

pub use encoding::EncodingHint;
pub(crate) use live::LiveWarnings;
pub use tally::Tally;
