//! The `panel` command: a serial LCD module in software.

mod demo;
mod logger;
mod panel_args;
mod replay;
mod run;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The exit status for an unusable file or device, and clap's for bad usage.
const UNUSABLE: u8 = 2;

/// A serial LCD module in software: it takes a vendor's commands and draws their screen.
#[derive(Debug, Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Show a live instrument screen, drawn by a built-in host through a pseudo-terminal
    Demo(demo::Args),
    /// Be the display on a serial port, a pseudo-terminal or TCP
    Run(run::Args),
    /// Play a transcript or a raw capture, with no screen and in virtual time
    Replay(replay::Args),
}

fn main() -> ExitCode {
    logger::install();
    let outcome: anyhow::Result<ExitCode> = match Cli::parse().command {
        Command::Demo(args) => demo::run(args),
        Command::Run(args) => run::run(args),
        Command::Replay(args) => replay::run(args),
    };
    outcome.unwrap_or_else(|error| {
        log::error!("{error:#}");
        ExitCode::from(UNUSABLE)
    })
}
