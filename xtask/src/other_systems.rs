//! Compiling for Windows and macOS on Linux.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::cross::Target;
use crate::workspace::output;

const LIBRARY: &str = "std,panic_unwind";

pub(crate) const WINDOWS: Target = Target {
    triple: "x86_64-pc-windows-gnu",
    library: LIBRARY,
    linker: "x86_64-w64-mingw32-gcc",
    tools: &["gcc-mingw-w64-x86-64-win32"],
    rustflags: "",
};

/// Only Apple's tools can link for it, so it is only checked.
pub(crate) const MACOS: Target =
    Target { triple: "aarch64-apple-darwin", library: LIBRARY, linker: "true", tools: &[], rustflags: "" };

/// Checks the workspace, tests included, for each system. Warnings are errors.
pub(crate) fn check(targets: &[Target]) -> Result<()> {
    for target in targets {
        let mut cargo = quick(target, "check --workspace --all-targets --quiet --message-format short")?;
        // minifb's build script would compile Objective-C, which a check does not need.
        cargo.envs([("CC_aarch64_apple_darwin", "true"), ("AR_aarch64_apple_darwin", "true")]);
        let result = cargo.output().context("cannot start Cargo")?;
        let messages = String::from_utf8_lossy(&result.stderr);
        ensure!(
            result.status.success() && !messages.contains(": warning"),
            "for {}:\n{messages}",
            target.triple
        );
        println!("the workspace compiles for {}", target.triple);
    }
    Ok(())
}

/// Builds the Windows program for a test, and returns its path.
pub(crate) fn build_for_test() -> Result<PathBuf> {
    output(&mut quick(&WINDOWS, "build --package panel")?)?;
    Ok(WINDOWS.program("debug", "panel.exe"))
}

/// One profile for the checks and the test, so that they share their build scripts.
fn quick(target: &Target, arguments: &str) -> Result<Command> {
    let mut cargo = target.cargo(arguments)?;
    cargo.envs([("CARGO_PROFILE_DEV_DEBUG", "false"), ("CARGO_INCREMENTAL", "0")]);
    Ok(cargo)
}
