//! Which module a case runs on.

use std::path::{Path, PathBuf};
use std::{fs, io};

use panel_assets::{Assets, Project, State, Store};
use panel_core::dialect::Dialect;
use panel_core::{Config, Settings, Size};
use tempfile::TempDir;

use crate::Failure;

/// What holds for a case unless its `# panel:` line says otherwise.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The command set. With `None` it is the asset folder's, or else `dwin-hmi`.
    pub dialect: Option<&'static Dialect>,
    /// The screen's size.
    pub size: Option<Size>,
    /// The asset folder.
    pub assets: Option<PathBuf>,
    /// A state folder, of which each case gets a copy. With `None` the state starts empty.
    pub state: Option<PathBuf>,
    /// What `--set` gives.
    pub settings: Settings,
    /// Tests the panel rather than a host: every reply needs an `expect`, and no frame need come.
    pub tests_panel: bool,
}

/// A case's module, before it is powered up.
#[non_exhaustive]
pub struct Module {
    /// What it is.
    pub config: Config,
    /// Its assets and its state.
    pub store: Store,
    /// The copy of the state folder, which must outlive the store.
    pub(crate) _copy: Option<TempDir>,
}

impl Options {
    pub(crate) fn open(&self) -> Result<Module, Failure> {
        let mut project =
            Project::resolve(self.assets.as_deref(), self.dialect).map_err(Failure::unusable)?;
        project.size = self.size.or(project.size);
        let config = project.config(self.settings);
        let assets = match &self.assets {
            Some(folder) => {
                Assets::open_with(folder, config.dialect, &config.overrides).map_err(Failure::unusable)?
            }
            None => Assets::empty(),
        };
        let explain = |folder: &Path, cause| {
            let folder = folder.display();
            Failure::Unusable(format!("cannot copy {folder}: {cause}; give --state a readable state folder"))
        };
        let copy = self.state.as_deref().map(|folder| copy(folder).map_err(|cause| explain(folder, cause)));
        let copy = copy.transpose()?;
        let state = match &copy {
            Some(copy) => State::open(copy.path()).map_err(Failure::unusable)?,
            None => State::in_memory(),
        };
        Ok(Module { config, store: Store::new(state, assets), _copy: copy })
    }
}

fn copy(folder: &Path) -> io::Result<TempDir> {
    let copy = TempDir::new()?;
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_file() {
            // `fs::copy` would keep a read-only file read-only.
            io::copy(
                &mut fs::File::open(entry.path())?,
                &mut fs::File::create(copy.path().join(entry.file_name()))?,
            )?;
        }
    }
    Ok(copy)
}
