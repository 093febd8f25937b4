//! `panel doctor`: what is not set up on this computer, and the remedy for each.

use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The screen to check [default: either will do]
    #[arg(long, value_enum)]
    backend: Option<BackendArg>,

    /// The host's serial port [default: a Raspberry Pi's own UART, or any USB adapter]
    #[arg(long, value_name = "DEV")]
    port: Option<PathBuf>,

    /// A Raspberry Pi's pins [default: the documented wiring]
    #[arg(long, value_name = "FILE")]
    wiring: Option<PathBuf>,

    /// Measure an SPI display's touch screen instead, and print its line for the wiring file
    #[arg(long, conflicts_with_all = ["backend", "port"])]
    calibrate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum BackendArg {
    /// A Linux framebuffer
    Fbdev,
    /// A display on a Raspberry Pi's SPI. Also called ili9341
    #[value(alias = "ili9341")]
    Spi,
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn run(_: Args) -> anyhow::Result<ExitCode> {
    anyhow::bail!("cannot examine this computer: the checks are for Linux; --backend window needs no set-up")
}

#[cfg(target_os = "linux")]
pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    use anyhow::Context;
    use panel_inspect::printable;
    use panel_rpi::{Doctor, Finding, Verdict, Wiring};

    let wiring = args.wiring.map(Wiring::read).transpose()?;
    let mut report = String::new();
    let mut status = ExitCode::SUCCESS;
    if args.calibrate {
        report = panel_rpi::calibrate(&wiring.unwrap_or_default())? + "\n";
        log::info!("put this line under [touch] in the wiring file");
    } else {
        let mut doctor = Doctor::default();
        doctor.wiring = wiring;
        doctor.port = args.port.map(std::path::absolute).transpose().context("cannot use --port")?;
        doctor.spi_display = args.backend.map(|kind| kind == BackendArg::Spi);
        for Finding { verdict, subject, text, remedy, .. } in doctor.examine() {
            let label = match verdict {
                Verdict::Ok => "ok",
                Verdict::Note => "note",
                Verdict::Fault => {
                    status = ExitCode::FAILURE;
                    "FAULT"
                }
            };
            report += &format!("{label:<6} {subject:<10} {}\n", printable::line(&text));
            if let Some(remedy) = remedy {
                report += &format!("{:<17} remedy: {}\n", "", printable::line(&remedy));
            }
        }
        if rustix::process::geteuid().is_root() {
            log::info!("root may use every device; to check a user's permissions, run this as that user");
        }
    }
    crate::stdout::print(report)?;
    Ok(status)
}
