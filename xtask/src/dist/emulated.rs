//! Programs for other machines play the golden transcripts, under qemu-user or Wine.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::thread;

use anyhow::{Context, Result, ensure};
use panel_assets::Screenshot;
use panel_tests::Case;

use super::Package;
use crate::workspace::output;

impl Package<'_> {
    /// Fails unless the program passes every transcript on the architecture's emulator, if it has one.
    pub(crate) fn check_emulated(&self, scratch: &Path) -> Result<()> {
        let [emulator, options @ ..] = self.arch.emulator else { return Ok(()) };
        output(Command::new(emulator).arg("--version")).context("run `apt install qemu-user`")?;
        let panel = || {
            let mut emulated = Command::new(emulator);
            emulated.args(options).arg(self.program);
            emulated
        };
        check_goldens(&self.arch.emulator.join(" "), &panel, self.native, scratch)
    }
}

/// Fails unless the program that `panel` starts under `emulator` passes every transcript.
pub(crate) fn check_goldens(
    emulator: &str,
    panel: &(dyn Fn() -> Command + Sync),
    native: &Path,
    scratch: &Path,
) -> Result<()> {
    let cases = panel_tests::cases()?;
    ensure!(!cases.is_empty(), "there are no golden transcripts");
    let check_cases = |cases: &[Case]| {
        cases.iter().try_for_each(|case| {
            check_case(panel(), native, case, scratch)
                .with_context(|| format!("{} under {emulator}", case.name()))
        })
    };
    let per_thread = cases.len().div_ceil(thread::available_parallelism()?.get());
    thread::scope(|scope| {
        let workers: Vec<_> =
            cases.chunks(per_thread).map(|chunk| scope.spawn(|| check_cases(chunk))).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("a worker panicked"))
    })?;
    println!("{} golden transcripts pass under {emulator}", cases.len());
    Ok(())
}

/// The replies must meet the `expect` lines, the pictures must be the golden ones, and the rest of
/// the report must be the native program's.
fn check_case(emulated: Command, native: &Path, case: &Case, scratch: &Path) -> Result<()> {
    let folder = scratch.join("emulated").join(case.name());
    let report = replay(emulated, case, &folder)?;
    let native = replay(Command::new(native), case, &scratch.join("native").join(case.name()))?;
    // A message may name a file, and Windows joins its path with a backslash.
    let [report, native] = [report, native].map(|json| String::from_utf8_lossy(&json).replace(r"\\", "/"));
    ensure!(report == native, "the report is not the native one:\n{report}");
    for (name, _) in case.replay()?.record.snapshots {
        let golden = Screenshot::load_png(&case.path().with_file_name(&name))?;
        ensure!(Screenshot::load_png(&folder.join(&name))? == golden, "{} differs", name.display());
    }
    Ok(())
}

/// Plays the case with its pictures going to `folder`, and returns the JSON report.
fn replay(mut panel: Command, case: &Case, folder: &Path) -> Result<Vec<u8>> {
    let name = Path::new(case.path().file_name().context("a transcript has no name")?);
    fs::create_dir_all(folder)?;
    fs::copy(case.path(), folder.join(name))?;
    panel.current_dir(folder).arg("replay").arg(name).args(["--json", "--dialect", case.dialect().name]);
    panel.arg("--png").arg(name.with_extension("png"));
    for line in fs::read_to_string(case.path())?.lines() {
        let options: Vec<_> =
            line.trim().strip_prefix("# panel:").unwrap_or_default().split_whitespace().collect();
        for option in options.chunks(2) {
            match option {
                ["--assets", assets] => panel.arg("--assets").arg(case.path().with_file_name(assets)),
                _ => panel.args(option),
            };
        }
    }
    output(&mut panel)
}
