//! `panel detect`: names the dialect of a capture, or of a live line.

mod judge;
mod listen;
mod ranking;
mod report;
mod sample;
mod trial;
mod wants;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use self::ranking::Ranking;
use self::sample::Sample;
use crate::input::InputArgs;
use crate::stdout;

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
    let (sample, baud) = match (&args.port, args.file) {
        (Some(device), _) => {
            let heard = listen::listen(device, args.baud, Duration::from_secs(args.timeout.into()))?;
            (heard.sample, Some(heard.baud))
        }
        (None, file) => (read(&InputArgs::new(file.unwrap_or(PathBuf::from("-"))))?, None),
    };
    let ranking = Ranking::of(&sample);
    stdout::print(report::write(&ranking, &sample, baud))?;
    Ok(if ranking.leaders().is_empty() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn read(source: &InputArgs) -> anyhow::Result<Sample> {
    source.open().and_then(Sample::read).map_err(|error| source.explain(error))
}
