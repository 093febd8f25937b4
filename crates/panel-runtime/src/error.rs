//! Why a panel cannot be served.

use std::fmt::Display;
use std::io;

/// A failure, shown as `cannot ACTION: CAUSE; REMEDY`.
#[derive(Debug, thiserror::Error)]
#[error("cannot {action}: {cause}; {remedy}")]
pub struct Error {
    action: String,
    cause: String,
    remedy: String,
}

impl Error {
    /// The message `cannot ACTION: CAUSE; REMEDY`.
    pub fn new(action: impl Display, cause: impl Display, remedy: impl Display) -> Self {
        Self { action: action.to_string(), cause: cause.to_string(), remedy: remedy.to_string() }
    }

    /// What could not be done, such as `open a window`.
    pub fn action(&self) -> &str {
        &self.action
    }

    /// Why not.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }

    /// A system call has failed that only fails when resources run out.
    pub(crate) fn system(cause: impl Into<io::Error>) -> Self {
        Self::new("serve the panel", cause.into(), "check the limits on memory, threads and open files")
    }
}
