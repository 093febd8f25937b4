//! Screen tests, as `panel test` runs them: each transcript `NAME.txt` is replayed strictly, and its
//! last screen is compared with `NAME.png` beside it.
//!
//! In a Rust project's own tests:
//!
//! ```no_run
//! use panel_test::{Case, Options};
//!
//! for case in Case::find(["tests/screens"], &Options::default())? {
//!     case.compare("target/screens".as_ref())?;
//! }
//! # Ok::<(), panel_test::Failure>(())
//! ```

mod case;
mod directives;
mod junit;
mod module;
mod picture;
mod play;

use std::fmt::{self, Display};

pub use case::Case;
pub use junit::{Verdict, junit};
pub use module::{Module, Options};
pub use play::Outcome;

/// Why a case has not passed. `Debug` shows the message as it is, for a test that returns this.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The screen, a reply or a diagnostic is not as the case says.
    #[error("{0}")]
    Mismatch(String),
    /// The case could not be run: a file is missing, unwritable or malformed.
    #[error("{0}")]
    Unusable(String),
}

impl Failure {
    pub(crate) fn unusable(cause: impl Display) -> Self {
        Self::Unusable(cause.to_string())
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
