//! A Debian package and a tarball for each architecture, and a zip for Windows.

pub(crate) mod arch;
mod deb;
pub(crate) mod emulated;
mod notices;
mod staging;
pub(crate) mod windows;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

use self::arch::Arch;
use self::staging::StagingFolder;
use crate::workspace::{self, output};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const WINDOWS: &str = "windows";

/// A build of the program, to be packaged for one architecture.
pub(crate) struct Package<'a> {
    pub(crate) arch: &'a Arch,
    pub(crate) program: &'a Path,
    /// A `panel` that runs on this machine, to write the man pages and completions.
    pub(crate) native: &'a Path,
}

/// Packages the named architectures, or all, into `dist` in the target folder.
pub(crate) fn run(names: &[&str]) -> Result<()> {
    let chosen = match names {
        [] => arch::ALL.to_vec(),
        _ => names.iter().copied().filter(|name| *name != WINDOWS).map(Arch::named).collect::<Result<_>>()?,
    };
    let folder = workspace::target_folder().join("dist");
    fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let native = workspace::build_panel()?;
    for arch in chosen {
        let package = Package { arch, program: &arch.build()?, native: &native };
        let scratch = TempDir::with_prefix("panel-").context("cannot make a temporary folder")?;
        package.check_emulated(scratch.path())?;
        println!("wrote {}", package.write_deb(&folder)?.display());
        println!("wrote {}", package.write_tarball(&folder)?.display());
    }
    if names.is_empty() || names.contains(&WINDOWS) {
        println!("wrote {}", windows::release(&native, &folder)?.display());
    }
    Ok(())
}

impl Package<'_> {
    /// Writes a tarball whose one folder is laid out like `/usr/local`, and returns its path.
    pub(crate) fn write_tarball(&self, folder: &Path) -> Result<PathBuf> {
        let name = format!("panel-{VERSION}-{}", self.arch.name);
        let staging = StagingFolder::new()?;
        staging.add_common_files(self, &name, "site-functions")?;
        staging.copy("packaging/panel.conf", &format!("{name}/share/panel/panel.conf"))?;
        staging.normalise_modes()?;

        let path = folder.join(format!("{name}.tar.gz"));
        let mut tar = Command::new("tar");
        tar.args(["--create", "--gzip", "--sort=name", "--owner=0", "--group=0", "--numeric-owner"]);
        if let Ok(seconds) = env::var("SOURCE_DATE_EPOCH") {
            tar.arg(format!("--mtime=@{seconds}"));
        }
        output(tar.arg("--file").arg(&path).arg("--directory").arg(staging.path("")).arg(name))?;
        Ok(path)
    }
}
