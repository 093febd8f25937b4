//! A case of `panel test`, in the dialect that its folder names.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use anyhow::Result;
use panel_assets::Store;
use panel_core::dialect::Dialect;
use panel_replay::{Action, Replay};
use panel_test::{Options, Outcome};

/// A transcript, and the pictures beside it.
pub struct Case {
    name: String,
    dialect: &'static Dialect,
    case: panel_test::Case,
}

impl Case {
    pub(crate) fn new(dialect: &'static Dialect, path: PathBuf) -> Self {
        let name = format!("{}/{}", dialect.name, path.file_stem().unwrap_or_default().display());
        let mut options = Options::default();
        options.dialect = Some(dialect);
        options.tests_panel = true;
        Self { name, dialect, case: panel_test::Case::new(path, options) }
    }

    /// The dialect and the file's stem, as in `chunfung/shapes`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The transcript's dialect.
    pub fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    /// Fails unless replies, diagnostics and pixels are as expected. Each wrong picture is written
    /// under `mismatch_folder`, with the expected one and their difference.
    pub fn compare(&self, mismatch_folder: &Path) -> Result<()> {
        Ok(self.case.compare(&mismatch_folder.join(self.dialect.name))?)
    }

    /// Replays the transcript, asking `piece_length` how many bytes to send each time.
    pub fn replay_in_pieces(&self, piece_length: impl FnMut() -> usize) -> Result<Outcome> {
        self.replay_watched(piece_length, |_, _| Ok(()))
    }

    /// Like [`replay_in_pieces`](Self::replay_in_pieces), calling `watch` after each piece and other step.
    pub(crate) fn replay_watched(
        &self,
        piece_length: impl FnMut() -> usize,
        watch: impl FnMut(&Action, &mut Replay<Store>) -> Result<()>,
    ) -> Result<Outcome> {
        self.case.replay_watched(piece_length, watch)
    }
}

impl Deref for Case {
    type Target = panel_test::Case;

    fn deref(&self) -> &panel_test::Case {
        &self.case
    }
}
