//! A guest's files, laid out in a temporary folder and packed as the test's `initrd`.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::system::TestEnv;
use crate::workspace::output;

pub(crate) struct Initrd(TempDir);

impl Initrd {
    /// Holds only `shell.sh`, which the guest must run.
    pub(crate) fn new(env: &TestEnv) -> Result<Self> {
        let initrd = Self(TempDir::new_in(env.folder.path())?);
        initrd.run("chmod 755 .")?;
        initrd.write("shell.sh", include_str!("shell.sh"))?;
        Ok(initrd)
    }

    /// Starts with `busybox`, loads what is in `modules`, and has `touchscreen.c` built by `compiler`.
    pub(crate) fn with_busybox(env: &TestEnv, busybox: &Path, compiler: &str) -> Result<Self> {
        let initrd = Self::new(env)?;
        initrd.run("mkdir bin dev etc proc sys modules; mkdir -m 1777 tmp")?;
        initrd.copy(busybox, "bin")?;
        initrd.write("init", include_str!("init.sh"))?;
        initrd.write("touchscreen.c", include_str!("touchscreen.c"))?;
        initrd.run(&format!("{compiler} touchscreen.c -o bin/touchscreen"))?;
        Ok(initrd)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, which is executable if it is a script.
    pub(crate) fn write(&self, name: &str, text: &str) -> Result<()> {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(&path))?;
        fs::write(&path, text)?;
        Ok(fs::set_permissions(
            path,
            Permissions::from_mode(if text.starts_with("#!") { 0o755 } else { 0o644 }),
        )?)
    }

    pub(crate) fn copy(&self, source: &Path, destination: &str) -> Result<()> {
        output(Command::new("cp").arg("-a").arg(source).arg(self.path(destination))).map(drop)
    }

    /// Runs a script on this machine, in the guest's root.
    pub(crate) fn run(&self, script: &str) -> Result<()> {
        shell(self.0.path(), script)
    }

    pub(crate) fn pack(self) -> Result<()> {
        self.run("find . | cpio -o -H newc -R 0:0 > ../initrd")
    }
}

pub(crate) fn shell(folder: &Path, script: &str) -> Result<()> {
    output(Command::new("sh").args(["-ec", script]).current_dir(folder)).map(drop).context(script.to_owned())
}
