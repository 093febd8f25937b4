//! `panel replay`: plays a file into a panel that has no screen.

mod json;
mod report;
mod stdout;

use std::fs::File;
use std::io::{self, Read};
use std::iter::Peekable;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use panel_assets::{Assets, State, Store};
use panel_core::{Config, Storage};
use panel_replay::{Format, Mismatch, ReadError, Replay, ReplayError, Steps};

use self::report::Report;
use crate::panel_args::PanelArgs;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A transcript or raw bytes; - is standard input
    file: PathBuf,

    #[command(flatten)]
    panel: PanelArgs,

    /// Write the final screen to this PNG file
    #[arg(long, value_name = "OUT")]
    png: Option<PathBuf>,

    /// Print one JSON object in place of the reply lines
    #[arg(long)]
    json: bool,

    /// Exit with status 1 if anything was not carried out as sent
    #[arg(long)]
    strict: bool,

    /// How to read the file
    #[arg(long, value_enum, default_value_t = FormatArg::Auto)]
    format: FormatArg,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum FormatArg {
    Auto,
    Transcript,
    Raw,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let steps: Steps<'static> = args.open().map_err(|error| args.explain(error))?;
    let config: Config = args.panel.config()?;
    let assets: Assets = args.panel.assets(&config)?;
    let state: State = match &args.panel.state {
        Some(folder) => State::open(folder)?,
        None => State::in_memory(),
    };
    let mut report: Report = Report::new(args.json);
    for fault in assets.definition_faults() {
        report.add_fault(fault)?;
    }
    let mut replay: Replay<Store> = Replay::new(config, Store::new(state, assets));

    let mismatch: Option<Mismatch> = play(&args, steps, &mut replay, &mut report)?;
    for fault in replay.storage_mut().assets_mut().unnoticed_faults() {
        report.add_fault(fault)?;
    }
    if let Some(path) = &args.png {
        replay.screenshot().save_png(path)?;
    }
    let diagnostics: u64 = report.diagnostics();
    report.finish(replay.baud(), replay.backlight())?;

    if let Some(mismatch) = mismatch {
        log::error!("{}: {mismatch}", args.name());
    } else if args.strict && diagnostics > 0 {
        log::error!("{}: --strict allows no diagnostic, and this gave {diagnostics}", args.name());
    } else {
        return Ok(ExitCode::SUCCESS);
    }
    Ok(ExitCode::FAILURE)
}

/// Plays to the end of the file, or to the first `expect` that fails.
fn play<T: Storage>(
    args: &Args,
    steps: Steps<'_>,
    replay: &mut Replay<T>,
    report: &mut Report,
) -> anyhow::Result<Option<Mismatch>> {
    let mut steps: Peekable<Steps<'_>> = steps.peekable();
    if steps.peek().is_none() {
        log::warn!("{} holds nothing to play; check that the capture was saved", args.name());
    }
    for step in steps {
        match replay.step(&step.map_err(|error| args.explain(error))?, report) {
            Ok(()) => {}
            Err(ReplayError::Mismatch(mismatch)) => return Ok(Some(mismatch)),
            Err(error) => return Err(error.into()),
        }
    }
    replay.finish(report)?;
    Ok(None)
}

impl Args {
    fn is_stdin(&self) -> bool {
        self.file.as_os_str() == "-"
    }

    fn name(&self) -> String {
        if self.is_stdin() { "standard input".into() } else { self.file.display().to_string() }
    }

    fn open(&self) -> Result<Steps<'static>, ReadError> {
        let input: Box<dyn Read> =
            if self.is_stdin() { Box::new(io::stdin().lock()) } else { Box::new(File::open(&self.file)?) };
        match self.format {
            FormatArg::Auto => Steps::detect(input),
            FormatArg::Transcript => Steps::with_format(input, Format::Transcript),
            FormatArg::Raw => Steps::with_format(input, Format::Raw),
        }
    }

    fn explain(&self, error: ReadError) -> anyhow::Error {
        match error {
            ReadError::Io(cause) => {
                anyhow!("cannot read {}: {cause}; name a readable transcript or raw capture", self.name())
            }
            error => anyhow!("{}: {error}", self.name()),
        }
    }
}
