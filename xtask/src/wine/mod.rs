//! A private Wine, in which the Windows program is tested.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::other_systems::WINDOWS;
use crate::workspace::{self, output};

/// A new Windows installation, whose server runs until it is dropped.
pub(crate) struct Wine {
    prefix: TempDir,
    display: Option<String>,
}

impl Wine {
    /// Installs Windows, with `registry` added in the format of a `.reg` file, and starts it.
    pub(crate) fn start(display: Option<&str>, registry: &str) -> Result<Self> {
        let prefix = TempDir::with_prefix("panel-wine-").context("cannot make a temporary folder")?;
        let wine = Self { prefix, display: display.map(String::from) };
        detached(wine.command("wineboot").arg("--init")).context("run `apt install wine wine64`")?;
        let path = wine.prefix.path().join("added.reg");
        fs::write(&path, format!("REGEDIT4\n\n{registry}"))?;
        detached(wine.command("reg").arg("import").arg(&path))?;
        wine.add_missing_library()?;

        // Ports are made at start-up. A server that stays saves each program that start-up.
        detached(wine.tool("wineserver").arg("--wait"))?;
        detached(wine.tool("wineserver").arg("--persistent"))?;
        detached(&mut wine.command("wineboot"))?;
        Ok(wine)
    }

    /// Runs a Windows program.
    pub(crate) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = self.tool("wine");
        command.arg(program);
        command
    }

    fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command
            .env("WINEPREFIX", self.prefix.path())
            // The first two would offer downloads, and the third would add to the user's menus.
            .env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=")
            .envs([("WINEDEBUG", "-all"), ("LC_ALL", "C.UTF-8")])
            .env_remove("XDG_STATE_HOME")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("DISPLAY")
            .envs(self.display.iter().map(|display| ("DISPLAY", display)))
            .stdin(Stdio::null());
        command
    }

    fn add_missing_library(&self) -> Result<()> {
        let library = self.prefix.path().join("drive_c/windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            let source = workspace::root().join(Path::new(file!()).with_file_name("process_prng.c"));
            output(
                Command::new(WINDOWS.linker).arg(source).args(["-shared", "-ladvapi32", "-o"]).arg(library),
            )?;
        }
        Ok(())
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        for flag in ["--kill", "--wait"] {
            let _ = detached(self.tool("wineserver").arg(flag));
        }
    }
}

/// Runs `command` with no pipe, which the services that it starts would keep open.
fn detached(command: &mut Command) -> Result<()> {
    workspace::run(command.stdout(Stdio::null()).stderr(Stdio::null()))
}
