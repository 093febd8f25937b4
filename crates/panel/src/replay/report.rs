//! Sends each event of a replay where it belongs.

use std::io::{self, BufWriter, Write};

use panel_assets::AssetError;
use panel_replay::{Event, Hex, Observer};

use super::json::{End, Json};
use super::warnings::Warnings;
use crate::stdout::Stdout;
use crate::strict::Tally;

pub(super) struct Report {
    stdout: BufWriter<Stdout>,
    json: Option<Json>,
    frames: u64,
    diagnostics: u64,
    warnings: Warnings,
    asset_faults: u64,
    has_jumped: bool,
}

impl Report {
    pub(super) fn new(json: Option<Json>) -> Self {
        Self {
            stdout: BufWriter::new(Stdout::new()),
            json,
            frames: 0,
            diagnostics: 0,
            warnings: Warnings::default(),
            asset_faults: 0,
            has_jumped: false,
        }
    }

    /// Counts a fault that the assets have already logged.
    pub(super) fn add_fault(&mut self, fault: &AssetError) -> io::Result<()> {
        self.asset_faults += 1;
        self.json.as_mut().map_or(Ok(()), |json| json.add_fault(&fault.to_string()))
    }

    pub(super) fn tally(&self) -> Tally {
        Tally { frames: self.frames, diagnostics: self.diagnostics + self.asset_faults }
    }

    pub(super) fn finish(mut self, end: &End) -> io::Result<()> {
        if let Some(json) = self.json {
            json.write(&mut self.stdout, end)?;
        }
        self.stdout.flush()
    }
}

impl Observer for Report {
    fn observe(&mut self, event: Event) -> io::Result<()> {
        if let Some(json) = &mut self.json {
            json.add(&event)?;
        }
        match event {
            Event::Frame(_) => self.frames += 1,
            Event::Reply(reply) if self.json.is_none() => writeln!(self.stdout, "{}", Hex(&reply))?,
            Event::Diagnostic(diagnostic) => {
                self.diagnostics += 1;
                self.warnings.add(diagnostic);
            }
            Event::Snapshot(path, screenshot) => screenshot.save_png(&path).map_err(io::Error::other)?,
            Event::Jump(milliseconds) if !self.has_jumped => {
                self.has_jumped = true;
                log::warn!(
                    "a wait held too many timed events, and the clock jumped its last {milliseconds} ms; \
                     split it into shorter waits to play them all"
                );
            }
            _ => {}
        }
        Ok(())
    }
}
