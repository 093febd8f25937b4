//! What is wrong with a file.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// A fault of an asset folder or of a file in it. Its message has the name, the cause and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub struct AssetError {
    path: PathBuf,
    problem: Problem,
    cause_names_path: bool,
}

impl AssetError {
    pub(crate) fn new(path: &Path, problem: Problem) -> Self {
        Self { path: path.into(), problem, cause_names_path: false }
    }

    pub(crate) fn at_line(path: &Path, line: usize, problem: Problem) -> Self {
        Self::new(path, problem.prefixed(format!("line {line}:")))
    }

    /// A fault of several files, which the cause names. `path` is the first.
    pub(crate) fn among(path: &Path, problem: Problem) -> Self {
        Self { cause_names_path: true, ..Self::new(path, problem) }
    }

    /// The file or folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &str {
        &self.problem.cause
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> &str {
        &self.problem.remedy
    }
}

impl Display for AssetError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.cause_names_path {
            write!(f, "{}: ", self.path.display())?;
        }
        write!(f, "{}; {}", self.cause(), self.remedy())
    }
}

/// A fault, from code that does not know the file's name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Problem {
    pub(crate) cause: String,
    pub(crate) remedy: String,
}

impl Problem {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { cause: cause.into(), remedy: remedy.into() }
    }

    /// Puts the part of the file that is at fault, and a space, before the cause.
    pub(crate) fn prefixed(self, part: impl Display) -> Self {
        Self { cause: format!("{part} {}", self.cause), ..self }
    }
}
