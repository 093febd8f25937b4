//! Replaying one transcript, and checking the result.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use panel_assets::{Assets, Project, Screenshot, State, Store};
use panel_core::dialect::Dialect;
use panel_core::{Config, Diagnostic, Sound};
use panel_replay::{Action, Format, Hex, Record, Replay, Step, Steps};

use crate::directives::{Assertion, Directives};
use crate::picture;

/// A transcript, and the pictures beside it.
pub struct Case {
    name: String,
    dialect: &'static Dialect,
    path: PathBuf,
}

/// The result of a replay.
#[derive(PartialEq, Eq)]
pub struct Outcome {
    /// Its events. The last snapshot is the final screen.
    pub record: Record,
    /// The final line rate.
    pub baud: u32,
    /// The final brightness.
    pub backlight: u16,
}

impl Case {
    pub(crate) fn new(dialect: &'static Dialect, path: PathBuf) -> Self {
        let name = format!("{}/{}", dialect.name, path.file_stem().unwrap_or_default().display());
        Self { name, dialect, path }
    }

    /// The dialect and the file's stem, as in `chunfung/shapes`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The transcript.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The transcript's dialect.
    pub fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    /// Fails unless replies, diagnostics and pixels are as expected. Each wrong picture is written
    /// under `mismatch_folder`, with the expected one and their difference.
    pub fn compare(&self, mismatch_folder: &Path) -> Result<()> {
        let mismatch_folder = mismatch_folder.join(self.dialect.name);
        let mismatches: Vec<_> = (self.replay()?.record.snapshots.iter())
            .filter_map(|(name, actual)| {
                picture::compare(&self.sibling_path(name), actual, &mismatch_folder).err()
            })
            .map(|error| format!("{error:#}"))
            .collect();
        ensure!(mismatches.is_empty(), mismatches.join("\n"));
        Ok(())
    }

    /// Writes the pictures that are missing or differ, and returns their paths. Replies and
    /// diagnostics must still be as expected.
    pub fn bless(&self) -> Result<Vec<PathBuf>> {
        let mut written = Vec::new();
        for (name, actual) in self.replay()?.record.snapshots {
            let path = self.sibling_path(&name);
            if !Screenshot::load_png(&path).is_ok_and(|golden| golden == actual) {
                actual.save_png(&path)?;
                written.push(path);
            }
        }
        Ok(written)
    }

    /// Replays the transcript with each run of bytes whole. Fails on a reply or a diagnostic that
    /// is wrong, missing or not asked for.
    pub fn replay(&self) -> Result<Outcome> {
        self.replay_in_pieces(|| usize::MAX)
    }

    /// Like [`replay`](Self::replay), asking `piece_length` how many bytes to send each time.
    pub fn replay_in_pieces(&self, piece_length: impl FnMut() -> usize) -> Result<Outcome> {
        self.replay_watched(piece_length, |_, _| Ok(()))
    }

    /// Like [`replay_in_pieces`](Self::replay_in_pieces), calling `watch` after each piece and other step.
    pub(crate) fn replay_watched(
        &self,
        mut piece_length: impl FnMut() -> usize,
        mut watch: impl FnMut(&Action, &mut Replay<Store>) -> Result<()>,
    ) -> Result<Outcome> {
        let transcript =
            fs::read_to_string(&self.path).with_context(|| format!("cannot read {}", self.path.display()))?;
        let Directives { mut config, assets, diagnostics, baud, assertions } =
            Directives::parse(self.dialect, &transcript)?;
        let store = self.store(assets.as_deref(), &mut config)?;
        let mut replay = Replay::new(config, store);
        let mut record = Record::default();
        let mut pending = assertions.as_slice();
        for step in joined_steps(&transcript, &assertions)? {
            while let [(line, assertion), later @ ..] = pending
                && *line < step.line
            {
                check_assertion(*line, assertion, &replay, &mut record)?;
                pending = later;
            }
            for piece in split_into_pieces(step, &mut piece_length) {
                replay.step(&piece, &mut record)?;
                watch(&piece.action, &mut replay)?;
            }
        }
        for (line, assertion) in pending {
            check_assertion(*line, assertion, &replay, &mut record)?;
        }
        replay.finish(&mut record)?;

        let taken = record.replies.len() - replay.unconsumed_replies() as usize;
        if let Some(reply) = record.replies.get(taken) {
            bail!("no expect line takes the reply {}", Hex(reply));
        }
        check_diagnostics(&diagnostics, &record.diagnostics)?;
        if let Some(baud) = baud {
            ensure!(replay.baud() == baud, "it ends at {} baud, not {baud}", replay.baud());
        }
        let final_name = self.path.with_extension("png").file_name().unwrap_or_default().into();
        record.snapshots.push((final_name, replay.screenshot()));
        Ok(Outcome { record, baud: replay.baud(), backlight: replay.backlight() })
    }

    /// A store with empty state and the case's asset folder. Copies that folder's settings to `config`.
    pub(crate) fn store(&self, assets: Option<&Path>, config: &mut Config) -> Result<Store> {
        let assets = match assets {
            Some(folder) => {
                let folder = self.sibling_path(folder);
                let project = Project::read_as(&folder, Some(self.dialect))?;
                (config.size, config.factory) = (config.size.or(project.size), project.settings);
                Assets::open_with(&folder, self.dialect, &config.overrides)?
            }
            None => Assets::empty(),
        };
        Ok(Store::new(State::in_memory(), assets))
    }

    /// A path relative to the transcript's folder.
    pub(crate) fn sibling_path(&self, name: &Path) -> PathBuf {
        self.path.with_file_name(name)
    }
}

/// The steps, with consecutive sends joined unless an assertion lies between them. A piece can then
/// span frames and lines.
fn joined_steps(transcript: &str, assertions: &[(u64, Assertion)]) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for step in Steps::with_format(transcript.as_bytes(), Format::Transcript)? {
        let step = step?;
        let start = steps.last().map_or(0, |last: &Step| last.line);
        let has_assertion = assertions.iter().any(|(line, _)| (start..step.line).contains(line));
        match (steps.last_mut().map(|last| &mut last.action), &step.action) {
            (Some(Action::Send(earlier)), Action::Send(bytes)) if !has_assertion => earlier.extend(bytes),
            _ => steps.push(step),
        }
    }
    Ok(steps)
}

fn split_into_pieces(step: Step, piece_length: &mut impl FnMut() -> usize) -> Vec<Step> {
    let Action::Send(bytes) = &step.action else { return vec![step] };
    let mut rest = bytes.as_slice();
    let mut pieces = Vec::new();
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(piece_length().clamp(1, rest.len()));
        pieces.push(Step { line: step.line, action: Action::Send(piece.to_vec()) });
        rest = after;
    }
    pieces
}

fn check_assertion(
    line: u64,
    assertion: &Assertion,
    replay: &Replay<Store>,
    record: &mut Record,
) -> Result<()> {
    match assertion {
        Assertion::Backlight(expected) => {
            let level = replay.backlight();
            ensure!(level == *expected, "line {line}: the backlight is {level}, not {expected}");
        }
        Assertion::Beeps(expected) => {
            let beeps = std::mem::take(&mut record.beeps);
            ensure!(beeps == *expected, "line {line}: the beeps are {beeps:?}, not {expected:?}");
        }
        Assertion::Sounds(expected) => {
            let sounds = record.sounds.drain(..).map(describe_sound).collect::<Vec<_>>().join(", ");
            ensure!(sounds == *expected, "line {line}: the sounds are `{sounds}`, not `{expected}`");
        }
    }
    Ok(())
}

fn describe_sound(sound: Option<Sound>) -> String {
    match sound {
        Some(Sound { number, repeat: true, .. }) => format!("{number} repeated"),
        Some(Sound { number, .. }) => number.to_string(),
        None => "stop".to_owned(),
    }
}

fn check_diagnostics(expected: &[String], actual: &[Diagnostic]) -> Result<()> {
    for (index, diagnostic) in actual.iter().enumerate() {
        let message = diagnostic.to_string();
        let offset = diagnostic.offset;
        match expected.get(index) {
            Some(text) => {
                ensure!(message.contains(text), "the diagnostic `{message}` at byte {offset} lacks `{text}`")
            }
            None => bail!("unexpected diagnostic at byte {offset}: {message}"),
        }
    }
    if let Some(text) = expected.get(actual.len()) {
        bail!("no diagnostic came with `{text}`");
    }
    Ok(())
}
