//! A Debian package and a tarball for each architecture.

pub(crate) mod arch;
mod deb;
mod emulated;
mod notices;
mod tree;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

use self::arch::Arch;
use self::tree::Tree;
use crate::workspace::{self, output};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What goes into a package.
pub(crate) struct Contents<'a> {
    pub(crate) arch: &'a Arch,
    pub(crate) program: &'a Path,
    /// A `panel` that runs on this machine, to write the man pages and completions.
    pub(crate) native: &'a Path,
}

/// Packages the named architectures, or all, into `dist` in the target folder.
pub(crate) fn run(names: &[&str]) -> Result<()> {
    let chosen = match names {
        [] => arch::ALL.to_vec(),
        _ => names.iter().copied().map(Arch::named).collect::<Result<_>>()?,
    };
    let folder = workspace::target_folder().join("dist");
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let native = workspace::build_panel()?;
    for arch in chosen {
        let contents = Contents { arch, program: &arch.build()?, native: &native };
        let scratch = TempDir::with_prefix("panel-").context("cannot make a temporary folder")?;
        contents.check_emulated(scratch.path())?;
        println!("wrote {}", contents.write_deb(&folder)?.display());
        println!("wrote {}", contents.write_tarball(&folder)?.display());
    }
    Ok(())
}

impl Contents<'_> {
    /// Writes a tarball whose one folder is laid out like `/usr/local`, and returns its path.
    pub(crate) fn write_tarball(&self, folder: &Path) -> Result<PathBuf> {
        let name = format!("panel-{VERSION}-{}", self.arch.name);
        let tree = Tree::new()?;
        tree.fill(self, &name, "site-functions")?;
        tree.copy("packaging/panel.conf", &format!("{name}/share/panel/panel.conf"))?;
        tree.settle_modes()?;

        let path = folder.join(format!("{name}.tar.gz"));
        let mut tar = Command::new("tar");
        tar.args(["--create", "--gzip", "--sort=name", "--owner=0", "--group=0", "--numeric-owner"]);
        if let Ok(seconds) = env::var("SOURCE_DATE_EPOCH") {
            tar.arg(format!("--mtime=@{seconds}"));
        }
        output(tar.arg("--file").arg(&path).arg("--directory").arg(tree.path("")).arg(name))?;
        Ok(path)
    }
}
