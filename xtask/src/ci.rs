//! Everything that must pass before a merge, cheapest first.

use std::process::ExitStatus;

use anyhow::{Context, Result, ensure};

use crate::{system, workspace};

const CARGO_STEPS: &[&str] = &[
    "fmt --all --check",
    "clippy --workspace --all-targets -- -D warnings",
    // Without the features that dev-dependencies turn on.
    "check --workspace",
    "doc --workspace --no-deps",
    "test --workspace",
];

/// Runs the steps in order, up to the first that fails.
pub(crate) fn run() -> Result<()> {
    for step in CARGO_STEPS {
        println!("==> cargo {step}");
        let status: ExitStatus = workspace::cargo(step)
            .env("RUSTDOCFLAGS", "-D warnings")
            .status()
            .context("cannot start Cargo")?;
        ensure!(status.success(), "`cargo {step}` failed");
    }
    println!("==> cargo xtask system");
    system::run("")
}
