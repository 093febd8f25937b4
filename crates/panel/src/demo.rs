//! `panel demo`: a built-in host draws a live instrument screen through a pseudo-terminal.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_assets::Screenshot;
use panel_core::dialect::{self, Dialect};
use panel_core::{Board, Config, Diagnostic, Framebuffer, NoStorage, Panel};
use panel_demo::Host;
use panel_runtime::{Link, Runtime};
use panel_window::Window;
use rustix::fs::{Mode, OFlags};

/// Where the picture goes when there is no display.
const FALLBACK_PNG: &str = "panel-demo.png";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The vendor's command set
    #[arg(long, value_name = "D", default_value = "dwin-hmi", ignore_case = true, value_parser = dialects())]
    dialect: &'static Dialect,

    /// Write one frame to this file, and open no window
    #[arg(long, value_name = "OUT")]
    png: Option<PathBuf>,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let host: Host =
        Host::new(args.dialect).with_context(|| format!("there is no demo in {}", args.dialect.name))?;
    match args.png {
        Some(path) => write_png(args.dialect, host, &path)?,
        None => show_live(args.dialect, host)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Accepts the dialects that the host speaks.
fn dialects() -> impl TypedValueParser<Value = &'static Dialect> {
    let spoken = dialect::ALL.iter().filter(|dialect| Host::new(dialect).is_some());
    PossibleValuesParser::new(spoken.map(|dialect| dialect.name))
        .try_map(|name| dialect::by_name(&name.to_ascii_lowercase()).ok_or("there is no such dialect"))
}

fn show_live(dialect: &'static Dialect, host: Host) -> anyhow::Result<()> {
    let link: Link = Link::pty(None)?;
    let device: String = link.name().to_owned();
    let runtime: Runtime<NoStorage> = Runtime::new(Config::new(dialect), NoStorage, link)?;
    let title: String = format!("panel demo: {} on {device}", dialect.name);
    let mut window: Window = match Window::open(&title, runtime.size(), runtime.input()) {
        Ok(window) => window,
        Err(error) => {
            // The error ends in a remedy for `panel run`; the demo has its own.
            let message: String = error.to_string();
            let cause: &str = message.rsplit_once("; ").map_or(&message, |(cause, _remedy)| cause);
            log::info!("{cause}; writing one frame to a file instead");
            return write_png(dialect, host, Path::new(FALLBACK_PNG));
        }
    };
    runtime.stop_handle().on_signals()?;

    let port: File =
        rustix::fs::open(&device, OFlags::WRONLY | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())
            .with_context(|| {
                format!("cannot open {device}; check the permissions of /dev/pts, or use --png")
            })?
            .into();
    thread::Builder::new()
        .name("host".into())
        .spawn(move || drive(host, port))
        .context("cannot start the built-in host; check the limit on threads")?;
    log::info!("a built-in host is drawing through {device}; your own frames may go there too");
    // The demo is still worth showing when nobody reads standard output.
    let _: io::Result<()> = writeln!(io::stdout(), "{device}");
    runtime.run(Some(&mut window))?;
    Ok(())
}

/// Draws until the panel closes its end of the port.
///
/// Each batch is one blocking write, during which a terminal takes no other writer's bytes.
fn drive(mut host: Host, mut port: File) -> io::Result<()> {
    let start: Instant = Instant::now();
    let millis = || -> u64 { start.elapsed().as_millis() as u64 };
    port.write_all(&host.start())?;
    loop {
        thread::sleep(Duration::from_millis(Host::TICK_MILLIS - millis() % Host::TICK_MILLIS));
        port.write_all(&host.tick(millis()))?;
    }
}

/// Saves the demo's first frame, which is the same on every run.
fn write_png(dialect: &'static Dialect, mut host: Host, path: &Path) -> anyhow::Result<()> {
    let now: panel_core::Instant = panel_core::Instant::default();
    let config: Config = Config::new(dialect);
    let surface: Framebuffer<Vec<u16>> = Framebuffer::new(vec![0; config.pixels()]);
    let mut panel: Panel<_, NoStorage, Unwired> = Panel::new(config, surface, NoStorage, Unwired, now);
    panel.receive_all(&host.start(), now);
    Screenshot::capture(&mut panel).save_png(path)?;
    log::info!("wrote the {} demo to {}", dialect.name, path.display());
    Ok(())
}

/// A board with no wire back to the host.
struct Unwired;

impl Board for Unwired {
    fn send(&mut self, _bytes: &[u8]) {}

    fn report(&mut self, diagnostic: Diagnostic) {
        log::warn!("byte {}: {diagnostic}", diagnostic.offset);
    }
}
