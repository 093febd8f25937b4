//! Why a panel cannot be served.

use std::fmt::Display;
use std::io;

/// A failure, worded as one message with the thing, the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    /// The message `cannot ACTION: CAUSE; REMEDY`.
    pub fn new(action: impl Display, cause: impl Display, remedy: impl Display) -> Self {
        Self(format!("cannot {action}: {cause}; {remedy}"))
    }

    /// The system has refused something that only fails when it runs short.
    pub(crate) fn system(cause: impl Into<io::Error>) -> Self {
        Self::new("serve the panel", cause.into(), "check the limits on memory, threads and open files")
    }
}
