//! `panel detect`: names the dialect of a capture, or of a live line.

mod judge;
mod listen;
mod ranking;
mod report;
mod sample;
mod trial;
mod wants;

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::anyhow;
use panel_replay::{ReadError, Steps};

use self::listen::Heard;
use self::ranking::Ranking;
use self::sample::Sample;

#[derive(Debug, clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub(crate) struct Args {
    /// A capture of what the host sends; - is standard input
    #[arg(group = "source")]
    file: Option<PathBuf>,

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
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let (sample, baud): (Sample, Option<u32>) = match (&args.port, &args.file) {
        (Some(device), _) => {
            let heard: Heard = listen::listen(device, args.baud, Duration::from_secs(args.timeout.into()))?;
            (heard.sample, Some(heard.baud))
        }
        (None, file) => (read(file.as_deref().unwrap_or(Path::new("-")))?, None),
    };
    let ranking: Ranking = Ranking::of(&sample);
    match io::stdout().write_all(report::write(&ranking, &sample, baud).as_bytes()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(anyhow!("cannot write to standard output: {cause}; redirect it elsewhere"))
        }
        _ if ranking.leaders().is_empty() => Ok(ExitCode::FAILURE),
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn read(file: &Path) -> anyhow::Result<Sample> {
    let is_stdin: bool = file.as_os_str() == "-";
    let name: String = if is_stdin { "standard input".into() } else { file.display().to_string() };
    let attempt = || -> Result<Sample, ReadError> {
        let input: Box<dyn Read> =
            if is_stdin { Box::new(io::stdin().lock()) } else { Box::new(File::open(file)?) };
        Sample::read(Steps::detect(input)?)
    };
    attempt().map_err(|error: ReadError| -> anyhow::Error {
        match error {
            ReadError::Io(cause) => anyhow!("cannot read {name}: {cause}; name a readable capture"),
            error => anyhow!("{name}: {error}"),
        }
    })
}
