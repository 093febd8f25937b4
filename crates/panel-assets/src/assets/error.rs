//! What is wrong with a file.

use std::fmt::Display;
use std::path::Path;

/// A fault of an asset folder or of a file in it. Its message has the name, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{0}")]
pub struct AssetError(pub(super) String);

impl AssetError {
    pub(crate) fn new(path: &Path, problem: impl Display) -> Self {
        Self(format!("{}: {problem}", path.display()))
    }
}

/// The cause of a fault and its remedy, from code that does not know the file's name.
pub(crate) type Problem = String;
