//! `panel detect`: names the dialect of a capture, or of a live line.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::anyhow;
use panel_inspect::{Line, Ranking, Sample, scan_rates};
use panel_picture::OutputFile;
use panel_runtime::PortListener;

use crate::input::{FormatArg, InputArgs};
use crate::{output, stdout};

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(crate) struct Args {
    /// A capture of what the host sends; - is standard input
    #[arg(group = "source")]
    file: Option<PathBuf>,

    /// How to read the file
    #[arg(long, value_enum, default_value_t = FormatArg::Auto, conflicts_with = "port")]
    format: FormatArg,

    /// Listen on this serial port, and find its rate too. Nothing is sent
    #[arg(long, value_name = "DEV", group = "source")]
    port: Option<PathBuf>,

    /// Listen at this rate only
    #[arg(long, value_name = "RATE", conflicts_with = "file", value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,

    /// Stop listening after this long
    #[arg(long, value_name = "SECONDS", conflicts_with = "file", default_value_t = 60)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,

    /// Write what was heard to this file, as a transcript
    #[arg(long, value_name = "FILE", conflicts_with = "file")]
    save: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let (baud, sample) = if let Some(device) = &args.port {
        output::check(&[("--save", args.save.as_deref())], None)?;
        let (baud, sample) = listen(device, args.baud, args.timeout)?;
        (Some(baud), sample)
    } else {
        let input = InputArgs::of_any_line(args.file.unwrap_or("-".into()), args.format);
        (None, input.open().and_then(Sample::read).map_err(|error| input.explain(error))?)
    };
    let ranking = Ranking::of(&sample, panel_dialects::all());
    stdout::print(ranking.report(&sample, baud))?;
    match (&args.save, baud) {
        (Some(path), Some(baud)) => save(path, &sample, baud)?,
        (None, Some(_)) if !sample.is_empty() => log::info!("--save FILE would keep what was heard"),
        _ => {}
    }
    Ok(if ranking.best().is_some() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn save(path: &Path, sample: &Sample, baud: u32) -> anyhow::Result<()> {
    if sample.is_empty() {
        log::info!("{} is not written, as nothing was heard", path.display());
        return Ok(());
    }
    output::keep_earlier(path)?;
    let text = format!("# Heard by panel detect at {baud} baud.\n{}", sample.transcript());
    OutputFile::save(path, text.as_bytes()).map_err(|cause| output::explain(path, &cause))
}

fn listen(device: &Path, baud: Option<u32>, seconds: u32) -> anyhow::Result<(u32, Sample)> {
    let name = device.display();
    let mut port = Port { port: PortListener::open(device)?, baud: None };
    log::info!("listening on {name} for up to {seconds} s; make the host draw, or restart it");
    scan_rates(&mut port, panel_dialects::all(), baud, Duration::from_secs(seconds.into())).map_err(|cause| {
        if cause.kind() == ErrorKind::Unsupported {
            let rate = baud.unwrap_or(115_200);
            anyhow!("cannot set {name} to {rate} baud; use another rate, or an adapter that has it")
        } else {
            anyhow!("cannot read {name}: {cause}; check that the adapter is plugged in")
        }
    })
}

struct Port {
    port: PortListener,
    baud: Option<u32>,
}

impl Line for Port {
    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.baud.take() != Some(baud) {
            self.port.set_baud(baud)?;
        }
        self.baud = Some(baud);
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.port.read(buffer, timeout)
    }
}
