//! The step `see`: a check of what the screen says.

use std::fmt;

use crate::Text;

/// How many of the screen's strings a message lists.
const MAX_LISTED: usize = 50;

/// What a `see` step asks of the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sight {
    /// A string, or a part of one.
    pub text: String,
    /// Whether some visible string must contain it, or none may.
    pub is_shown: bool,
}

impl Sight {
    /// Checks the step on `line` against the visible strings.
    pub fn check(&self, visible: Vec<Text>, line: u64) -> Result<(), Unseen> {
        if visible.iter().any(|shown| shown.text.contains(&self.text)) == self.is_shown {
            return Ok(());
        }
        Err(Unseen { line, wanted: self.clone(), visible })
    }
}

impl fmt::Display for Sight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "see {}{:?}", if self.is_shown { "" } else { "not " }, self.text)
    }
}

/// A `see` that did not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unseen {
    /// The line of the `see`.
    pub line: u64,
    /// What it asked for.
    pub wanted: Sight,
    /// What the screen said.
    pub visible: Vec<Text>,
}

impl fmt::Display for Unseen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nothing = if self.visible.is_empty() { " nothing" } else { "" };
        write!(f, "line {}: {} failed; the screen says{nothing}", self.line, self.wanted)?;
        for Text { at, text } in self.visible.iter().take(MAX_LISTED) {
            write!(f, "\n  {text:?} at {}, {}", at.x, at.y)?;
        }
        match self.visible.len().saturating_sub(MAX_LISTED) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

impl std::error::Error for Unseen {}
