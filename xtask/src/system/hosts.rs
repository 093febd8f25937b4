//! The screen tests that firmware authors are given pass, and fail when the screen changes.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::{Test, TestEnv};
use crate::workspace::{self, output};

pub(super) const TEST: Test = Test { name: "example-hosts", packages: &["python3-serial"], run };

fn run(env: &TestEnv) -> Result<()> {
    output(
        Command::new("cp").arg("-R").arg(workspace::root().join("examples/hosts")).arg(env.path("hosts")),
    )?;
    let mut script = Command::new(env.path("hosts/test-screens.sh"));
    // Debian's pyserial is for Debian's Python, which need not be the first on the path.
    script.current_dir(env.folder.path()).env("PANEL", &env.program).env("PYTHON", "/usr/bin/python3");
    output(&mut script)?;

    let firmware = env.path("hosts/screen.c");
    fs::write(&firmware, fs::read_to_string(&firmware)?.replace("TOO_HOT = 80", "TOO_HOT = 81"))?;
    let stderr = String::from_utf8(script.output()?.stderr)?;
    ensure!(
        stderr.contains("screens/80.png is not as expected"),
        "the screen test missed a changed screen: {stderr}"
    );
    Ok(())
}
