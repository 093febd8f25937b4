//! Builds the targets in `fuzz/` with cargo-fuzz, and runs them in parallel.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};

use anyhow::{Context, Result, bail, ensure};

use crate::results::TestResults;
use crate::workspace;

const DEFAULT_SECONDS: u32 = 300;
/// An input that takes longer counts as a hang. It is wall time, on a processor that the targets share.
const HANG_SECONDS: u32 = 30;
/// Room for an icon library's directory and a few icons.
const MAX_INPUT_BYTES: usize = 10 << 10;
/// libFuzzer reports no processor time, but the shell's `times` does.
const TIMING_SCRIPT: &str = r#"nice "$@"; status=$?; times; exit $status"#;

/// Runs the targets that `arguments` name, or all of them, for the seconds that it gives.
pub(crate) fn run(arguments: &[&str]) -> Result<()> {
    let folder = workspace::root().join("fuzz");
    let known = targets(&folder)?;
    let mut chosen = Vec::new();
    let mut seconds = DEFAULT_SECONDS;
    for &argument in arguments {
        match argument.parse() {
            Ok(number @ 1..) => seconds = number,
            _ if known.iter().any(|name| name == argument) => chosen.push(argument),
            _ => bail!("`{argument}` is neither a count of seconds nor a target: {}", known.join(", ")),
        }
    }
    if chosen.is_empty() {
        chosen.extend(known.iter().map(String::as_str));
    }
    let binaries = build(&folder)?;
    fs::create_dir_all(folder.join("logs"))?;
    let log = |name| folder.join(format!("logs/{name}.log"));
    let mut children = Vec::new();
    for name in &chosen {
        children.push(start(&folder, &binaries, name, seconds, &log(name)));
    }
    let mut results = TestResults::default();
    for (name, child) in chosen.iter().zip(children) {
        match child.and_then(|child| finish(child, &log(name))) {
            Ok(totals) => results.record(&format!("{name}: {totals}"), Ok(())),
            Err(error) => results.record(name, Err(error)),
        }
    }
    results.finish()
}

fn targets(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder.join("targets"))? {
        names.extend(entry?.path().file_stem().and_then(OsStr::to_str).map(String::from));
    }
    names.sort();
    Ok(names)
}

/// Builds every target, and returns the folder that they are in.
fn build(folder: &Path) -> Result<PathBuf> {
    workspace::output(&mut workspace::cargo("fuzz --version"))
        .context("cargo-fuzz is missing; run `cargo install cargo-fuzz`")?;
    let host = workspace::output(Command::new("rustc").args(["--print", "host-tuple"]))?;
    let host = str::from_utf8(&host)?.trim();
    let target = folder.join("target");
    let mut cargo = workspace::cargo("fuzz build --sanitizer none --debug-assertions --codegen-units 16");
    workspace::run(cargo.args(["--target", host]).env("CARGO_TARGET_DIR", &target))?;
    Ok(target.join(host).join("release"))
}

fn start(folder: &Path, binaries: &Path, name: &str, seconds: u32, log: &Path) -> Result<Child> {
    let corpus = folder.join("corpus").join(name);
    let artifacts = folder.join("artifacts").join(name);
    fs::create_dir_all(&corpus)?;
    fs::create_dir_all(&artifacts)?;
    let log = File::create(log)?;
    Command::new("sh")
        .args(["-c", TIMING_SCRIPT, "sh"])
        .args([&binaries.join(name), &corpus])
        .arg(format!("-artifact_prefix={}/", artifacts.display()))
        .arg(format!("-dict={}", folder.join("extremes.dict").display()))
        .args([format!("-max_total_time={seconds}"), format!("-timeout={HANG_SECONDS}")])
        .args([
            &format!("-max_len={MAX_INPUT_BYTES}"),
            "-print_final_stats=1",
            "-entropic_scale_per_exec_time=1",
        ])
        .env("PANEL_FUZZ_CORPUS", &corpus)
        .stdout(log.try_clone()?)
        .stderr(log)
        .spawn()
        .context("cannot start sh")
}

/// Waits for a target, and returns its totals.
fn finish(mut child: Child, log: &Path) -> Result<String> {
    let status = child.wait()?;
    let text = String::from_utf8_lossy(&fs::read(log)?).into_owned();
    let word_after =
        |label| text.rsplit_once(label).unwrap_or_default().1.split_whitespace().next().unwrap_or("?");
    ensure!(status.success(), "see {}; the input is {}", log.display(), word_after("Test unit written to"));
    let processor = processor_seconds(&text).context("the shell gave no times")?;
    let (runs, wall, edges) = (word_after("\nDone"), word_after(" runs in"), word_after(" cov:"));
    Ok(format!("{runs} runs in {wall} s ({processor:.0} s of CPU), {edges} edges"))
}

/// The sum of the last line of `times`: the children's user and system time.
fn processor_seconds(log: &str) -> Option<f64> {
    let seconds = |time: &str| {
        let (minutes, seconds) = time.strip_suffix('s')?.split_once('m')?;
        Some(60.0 * minutes.parse::<f64>().ok()? + seconds.replace(',', ".").parse::<f64>().ok()?)
    };
    log.lines().last()?.split_whitespace().map(seconds).sum()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_childrens_times_are_added() {
        assert_eq!(super::processor_seconds("0m0.00s 0m0.00s\n1m2.50s 0m0.25s\n"), Some(62.75));
        assert_eq!(super::processor_seconds("Killed\n"), None);
    }

    #[test]
    fn every_dialect_has_a_target() {
        let targets = super::targets(&crate::workspace::root().join("fuzz")).unwrap();
        for dialect in panel_dialects::all() {
            assert!(targets.iter().any(|name| name == dialect.name), "{}", dialect.name);
        }
    }
}
