//! The screen tests that firmware authors are given pass, and fail when the screen changes.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{Bench, Test};
use crate::workspace::{self, output};

pub(super) const TEST: Test = Test { name: "example-hosts", packages: &["python3-serial"], run };

fn run(bench: &Bench) -> Result<()> {
    output(
        Command::new("cp").arg("-R").arg(workspace::root().join("examples/hosts")).arg(bench.path("hosts")),
    )?;
    let mut script = Command::new(bench.path("hosts/test-screens.sh"));
    // Debian's pyserial is for Debian's Python, which need not be the first on the path.
    script.current_dir(bench.folder.path()).env("PANEL", &bench.program).env("PYTHON", "/usr/bin/python3");
    output(&mut script)?;

    let firmware = bench.path("hosts/screen.c");
    fs::write(&firmware, fs::read_to_string(&firmware)?.replace("TOO_HOT = 80", "TOO_HOT = 81"))?;
    let complaint = String::from_utf8(script.output()?.stderr)?;
    ensure!(
        complaint.contains("screens/80.png is not as expected"),
        "a late warning was missed: {complaint}"
    );
    Ok(())
}
