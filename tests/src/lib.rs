//! The golden tests, run by `cargo test` and by `cargo xtask golden`.
//!
//! A [`Case`] is a transcript in `tests/<dialect>/`. `docs/testing.md` says how to write one.

mod alone;
mod case;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

pub use case::Case;
pub use panel_test::Outcome;

/// The cases of every dialect.
pub fn cases() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for dialect in panel_dialects::all() {
        cases.extend(files(dialect.name, "txt")?.into_iter().map(|path| Case::new(dialect, path)));
    }
    Ok(cases)
}

/// Where the pictures of a mismatch go: `golden` in Cargo's target folder.
pub fn mismatch_folder() -> PathBuf {
    let workspace = root().parent().unwrap_or(root());
    workspace.join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into())).join("golden")
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files of one kind in a dialect's folder, sorted.
fn files(dialect: &str, extension: &str) -> Result<Vec<PathBuf>> {
    let folder = root().join(dialect);
    let mut paths: Vec<PathBuf> = fs::read_dir(&folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
        .with_context(|| format!("cannot list {}", folder.display()))?;
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    Ok(paths)
}
