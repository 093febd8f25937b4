//! Playing a case on a build of panel-core that has only the case's dialect.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use panel_assets::Screenshot;
use panel_core::Touch;
use panel_golden_runner::{Script, Step, play_in_child};
use panel_replay::{Action, FINAL_SILENCE_MS, Format, Hex, Steps};

use crate::Case;

impl Case {
    /// Like [`compare`](Self::compare), on `runner`: a build of panel-golden-runner's program. Its
    /// diagnostics, beeps, sounds, backlight and line rate must be those of the full build.
    pub fn compare_alone(&self, runner: &Path, mismatch_folder: &Path) -> Result<()> {
        let transcript = fs::read_to_string(self.path())?;
        let (full, alone) = (self.module()?, self.module()?);
        let script = Script::new(&full.config, steps(&transcript)?);
        let full = script.play(full.store);
        let alone = play_in_child(runner, &script, alone.store).context("the runner failed")?;

        // Both logs have a line for every step, so one that is longer also differs before its end.
        // Only the full build adds a remedy that names a flag or a file.
        if let Some((actual, expected)) = alone.log.iter().zip(&full.log).find(|(a, b)| !b.starts_with(*a)) {
            bail!("alone it gives `{actual}`, where the full build gives `{expected}`");
        }
        let golden = self.replay()?.record;
        let replies = golden.replies.concat();
        ensure!(alone.sent == replies, "it replies {}, not {}", Hex(&alone.sent), Hex(&replies));
        ensure!(alone.screens.len() == golden.snapshots.len(), "it took {} snapshots", alone.screens.len());
        for ((name, _), (size, pixels)) in golden.snapshots.iter().zip(alone.screens) {
            let screen = Screenshot::from_pixels(size.into(), pixels);
            self.compare_picture(name, &screen, &mismatch_folder.join(self.dialect().name))?;
        }
        Ok(())
    }
}

fn steps(transcript: &str) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for step in Steps::with_format(transcript.as_bytes(), Format::Transcript)? {
        steps.push(match step?.action {
            Action::Send(bytes) => Step::Send(bytes),
            Action::Wait(millis) => Step::Wait(millis),
            Action::Touch(Touch::Press(at)) => Step::Press(at.into()),
            Action::Touch(Touch::Move(at)) => Step::Move(at.into()),
            Action::Touch(Touch::Release) => Step::Release,
            Action::Key { number, down } => Step::Key(number, down),
            Action::Restart => Step::Restart,
            Action::Snapshot(_) => Step::Snapshot,
            Action::Expect(_) | Action::See(_) => continue,
            other => bail!("the runner has no step for {other:?}"),
        });
    }
    steps.extend([Step::Wait(FINAL_SILENCE_MS), Step::EndOfInput, Step::Snapshot]);
    Ok(steps)
}
