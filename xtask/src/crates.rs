//! Packaging the libraries as they would be published, without compiling them again.

use std::fs;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, output};

/// The largest package that crates.io takes.
const MAX_BYTES: u64 = 10_000_000;
const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// Packages every library that may be published, and checks what Cargo does not.
pub(crate) fn package() -> Result<()> {
    let metadata: Value =
        serde_json::from_slice(&output(&mut workspace::cargo("metadata --no-deps --format-version 1"))?)?;
    let packages = metadata["packages"].as_array().context("Cargo lists no packages")?;
    let libraries: Vec<&Value> = packages.iter().filter(|package| is_public_library(package)).collect();

    let mut command = workspace::cargo("package --no-verify --allow-dirty");
    for library in &libraries {
        command.args(["--package", text(library, "name")]);
    }
    output(&mut command)?;
    libraries.into_iter().try_for_each(check)
}

fn is_public_library(package: &Value) -> bool {
    let is_program = |target: &Value| target["kind"][0] == "bin";
    package["publish"].is_null() && !package["targets"].as_array().into_iter().flatten().any(is_program)
}

fn text<'a>(package: &'a Value, field: &str) -> &'a str {
    package[field].as_str().unwrap_or_default()
}

fn check(library: &Value) -> Result<()> {
    let name = text(library, "name");
    let files =
        String::from_utf8(output(workspace::cargo("package --list --allow-dirty --package").arg(name))?)?;
    for licence in LICENCES {
        ensure!(
            files.lines().any(|file| { file == licence }),
            "{name} has no {licence}; run `ln -s ../../{licence}` in its folder"
        );
    }
    let file = workspace::target_folder().join(format!("package/{name}-{}.crate", text(library, "version")));
    let bytes = fs::metadata(&file).with_context(|| format!("cannot read {}", file.display()))?.len();
    ensure!(bytes <= MAX_BYTES, "{name} has {bytes} bytes, and may have {MAX_BYTES}; exclude some files");
    println!("{name:<20} {:>5} KB", bytes.div_ceil(1000));
    Ok(())
}
