//! `--strict`: a host must send a frame, and cause no diagnostic.

use panel_core::{Diagnostic, Note, Watcher};

/// What `--strict` judges by.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) frames: u64,
    pub(crate) diagnostics: u64,
}

impl Tally {
    /// Why `--strict` fails, if it does.
    pub(crate) fn objection(self) -> Option<String> {
        match self {
            Self { diagnostics: count @ 1.., .. } => {
                Some(format!("--strict allows no diagnostic, and this gave {count}"))
            }
            Self { frames: 0, .. } => {
                Some("--strict needs a frame, and none came; check that the host ran".into())
            }
            _ => None,
        }
    }
}

impl Watcher for Tally {
    fn note(&mut self, note: &Note<'_>) {
        self.frames += u64::from(matches!(note, Note::Frame { .. }));
    }

    fn diagnostic(&mut self, _diagnostic: Diagnostic) {
        self.diagnostics += 1;
    }
}
