//! Finding the workspace, and running Cargo in it.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// The folder of the root manifest.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}

/// Cargo's target folder.
pub(crate) fn target_folder() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

/// Cargo with these space-separated arguments, in the workspace.
pub(crate) fn cargo(arguments: &str) -> Command {
    cargo_at(&env::var_os("CARGO").unwrap_or_else(|| "cargo".into()), arguments)
}

/// Like [`cargo`], with the Cargo of another toolchain.
pub(crate) fn cargo_at(program: &OsStr, arguments: &str) -> Command {
    let mut command = Command::new(program);
    command.args(arguments.split(' ')).current_dir(root()).stdin(Stdio::null());
    // `cargo run` describes xtask in these. Build scripts that watch them would be run again.
    for (name, _) in env::vars_os() {
        if name
            .to_str()
            .is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_"))
        {
            command.env_remove(name);
        }
    }
    command
}

/// Runs `command` to a successful end, and returns its standard output.
pub(crate) fn output(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot start {program}"))?;
    ensure!(
        output.status.success(),
        "{program} ended with {}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stderr).trim_end()
    );
    Ok(output.stdout)
}

/// Builds the `panel` program, and returns its path wherever the target folder is.
pub(crate) fn build_panel() -> Result<PathBuf> {
    let mut build = cargo("build --workspace --bin panel --message-format json-render-diagnostics");
    let messages = output(build.stderr(Stdio::inherit()))?;
    serde_json::Deserializer::from_slice(&messages)
        .into_iter::<Value>()
        .map_while(Result::ok)
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("Cargo built no panel program")
}
