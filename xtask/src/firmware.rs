//! Building, linting and measuring the programs in `firmware/`, which is a workspace of its own.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use panel_core::dialect::{self, Dialect};

use crate::cross::Target;
use crate::dialects;
use crate::workspace::{self, output};

/// Cortex-M0 and M0+.
pub(crate) const THUMBV6M: Target = cortex_m("thumbv6m-none-eabi");
/// Cortex-M4F and M7F.
pub(crate) const THUMBV7EM: Target = cortex_m("thumbv7em-none-eabihf");

/// The dialects with a protocol of their own that needs no heap. Each is a feature of `firmware/minimal`.
const PROTOCOLS: [&str; 2] = ["dwin-dgus", "dwin-dgus1"];

const MANIFEST: &str = "--manifest-path firmware/Cargo.toml";

const fn cortex_m(triple: &'static str) -> Target {
    Target {
        triple,
        library: "core",
        linker: "arm-none-eabi-ld",
        tools: &["binutils-arm-none-eabi"],
        rustflags: "",
    }
}

/// Prints the flash and RAM that each dialect, or the one named, takes alone on both processors.
pub(crate) fn size(name: &str) -> Result<()> {
    let others = PROTOCOLS.into_iter().filter(|other| name.is_empty() || other.eq_ignore_ascii_case(name));
    let mut dialects = Vec::from_iter(others.filter_map(panel_dialects::by_name));
    if name.is_empty() || dialects.is_empty() {
        dialects.splice(..0, dialects::named_or_all(name)?);
    }
    print_heading();
    for dialect in dialects {
        print_size(&THUMBV7EM, dialect)?;
        print_size(&THUMBV6M, dialect)?;
    }
    Ok(())
}

/// Runs rustfmt and Clippy. Clippy runs for this machine, as Debian's cross compiler has none.
fn lint() -> Result<()> {
    let members = "--package minimal --package mps2 --package pico";
    for step in
        [format!("fmt {MANIFEST} {members} --check"), format!("clippy {MANIFEST} --workspace -- -D warnings")]
    {
        let target = workspace::target_folder().join("firmware");
        workspace::run(workspace::cargo(&step).env("CARGO_TARGET_DIR", target))?;
    }
    Ok(())
}

/// Lints, links each dialect alone for thumbv7em, checks it for thumbv6m, and links the Pico example.
pub(crate) fn run() -> Result<()> {
    lint()?;
    print_heading();
    // Both generations of DGUS are the same code.
    for dialect in dialect::ALL.iter().copied().chain(panel_dialects::by_name(PROTOCOLS[0])) {
        print_size(&THUMBV7EM, dialect)?;
        cargo(&THUMBV6M, "check", "minimal", Some(dialect))?;
    }
    pico()
}

/// Builds the example for QEMU, and prints where its ELF file is.
pub(crate) fn mps2(name: &str) -> Result<()> {
    println!("{}", build(&THUMBV7EM, "mps2", Some(dialects::named(name)?))?.display());
    Ok(())
}

/// Builds the example for the Pico, and prints where its ELF file is.
pub(crate) fn pico() -> Result<()> {
    println!("{}", build(&THUMBV6M, "pico", None)?.display());
    Ok(())
}

/// Builds a package, and returns its ELF file.
pub(crate) fn build(target: &Target, package: &str, dialect: Option<&Dialect>) -> Result<PathBuf> {
    cargo(target, "build", package, dialect)?;
    Ok(target.release_program(package))
}

fn cargo(target: &Target, verb: &str, package: &str, dialect: Option<&Dialect>) -> Result<()> {
    let mut command = target.cargo(&format!("{verb} --quiet --release {MANIFEST} --package {package}"))?;
    if let Some(dialect) = dialect {
        let package = if PROTOCOLS.contains(&dialect.name) { package } else { "panel-core" };
        command.arg(format!("--features={package}/{}", dialect.name));
    }
    output(command.stderr(Stdio::inherit()))
        .with_context(|| format!("cannot {verb} firmware/{package} for {}", target.triple))?;
    Ok(())
}

fn print_heading() {
    println!("{:<16}{:<24}{:>8}{:>8}", "dialect", "target", "flash", "RAM");
}

fn print_size(target: &Target, dialect: &Dialect) -> Result<()> {
    let [text, data, bss] = section_sizes(&build(target, "minimal", Some(dialect))?)?;
    println!("{:<16}{:<24}{:>8}{:>8}", dialect.name, target.triple, text + data, data + bss);
    Ok(())
}

/// The bytes of code and constants, of initialised data and of zeroed data.
fn section_sizes(program: &Path) -> Result<[u64; 3]> {
    let table = output(Command::new("arm-none-eabi-size").arg(program))?;
    let table = String::from_utf8(table)?;
    let numbers: Vec<_> = table.split_whitespace().flat_map(str::parse).collect();
    numbers.first_chunk().copied().with_context(|| format!("arm-none-eabi-size printed no sizes:\n{table}"))
}
