//! `panel demo`: a built-in host runs a machine's screen through a pseudo-terminal, or on Windows TCP.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_assets::{Assets, State, Store};
use panel_core::Config;
use panel_core::dialect::Dialect;
use panel_demo::Host;
use panel_replay::{Action, Record, Replay, Step};
use panel_runtime::Runtime;
use tempfile::TempDir;

use crate::screen::{Devices, NoWindow, ScreenArgs};
use crate::smooth::SmoothArgs;
use crate::sys::{self, HostEnd};

/// Where the picture goes when there is no display.
const FALLBACK_PNG: &str = "panel-demo.png";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The vendor's command set
    #[arg(long, value_name = "D", default_value = "dwin-hmi", ignore_case = true, value_parser = dialects())]
    dialect: &'static Dialect,

    /// Write one frame to this file, and open no screen
    #[arg(long, value_name = "OUT")]
    png: Option<PathBuf>,

    #[command(flatten)]
    smooth: SmoothArgs,

    #[command(flatten)]
    screen: ScreenArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let host =
        Host::new(args.dialect).with_context(|| format!("there is no demo in {}", args.dialect.name))?;
    match args.png {
        Some(path) => write_png(args.dialect, host, &args.smooth, &path)?,
        None => show_live(args.dialect, host, &args.smooth, &args.screen)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Accepts the dialects that the host speaks.
fn dialects() -> impl TypedValueParser<Value = &'static Dialect> {
    let supported = panel_dialects::all().iter().filter(|dialect| Host::new(dialect).is_some());
    PossibleValuesParser::new(supported.map(|dialect| dialect.name))
        .try_map(|name| panel_dialects::by_name(&name.to_ascii_lowercase()).ok_or("there is no such dialect"))
}

fn show_live(
    dialect: &'static Dialect,
    host: Host,
    smooth: &SmoothArgs,
    screen: &ScreenArgs,
) -> anyhow::Result<()> {
    let link = sys::demo_link()?;
    let device = link.name().to_owned();
    let (store, _folder) = open_store(dialect, &host)?;
    let mut runtime = smooth.apply(Runtime::watched(
        config(dialect, &host),
        store,
        link,
        Vec::from_iter(smooth.watcher()),
    )?);
    let title = format!("panel demo: {} on {device}", dialect.name);
    let Devices { screen, hardware } = match screen.open(&title, runtime.size(), &runtime.input()) {
        Ok(devices) => devices,
        Err(error) => {
            let NoWindow(error) = error.downcast()?;
            // The error's remedy is for `panel run`; the demo has its own.
            log::info!(
                "cannot {}: {}; writing one frame to a file instead. With no desktop, try --backend fbdev",
                error.action(),
                error.cause()
            );
            return write_png(dialect, host, smooth, Path::new(FALLBACK_PNG));
        }
    };
    if let Some(hardware) = hardware {
        runtime = runtime.with_hardware(hardware);
    }
    runtime.stop_handle().on_signals()?;
    connect(host, &device)?;
    log::info!("a built-in host is drawing through {device}; press any button, or send frames of your own");
    // The demo is still worth showing when nobody reads standard output.
    let _ = writeln!(io::stdout(), "{device}");
    match screen {
        Some(mut screen) => runtime.run(Some(&mut *screen))?,
        None => runtime.run(None)?,
    };
    Ok(())
}

fn config(dialect: &'static Dialect, host: &Host) -> Config {
    let mut config = Config::new(dialect);
    config.factory = host.settings();
    config
}

/// The module's flash, with the demo's pictures in it, and the asset folder that it reads, if any.
/// Nothing is kept after the demo ends.
fn open_store(dialect: &'static Dialect, host: &Host) -> anyhow::Result<(Store, Option<TempDir>)> {
    let mut state = State::in_memory();
    for (key, record) in host.pictures() {
        state.insert(key, &record)?;
    }
    if host.files().is_empty() {
        return Ok((Store::new(state, Assets::empty()), None));
    }
    let folder = unpack(host.files()).map_err(|cause| {
        anyhow!("cannot unpack the demo's files: {cause}; set TMPDIR to a folder with room")
    })?;
    Ok((Store::new(state, Assets::open(folder.path(), dialect)?), Some(folder)))
}

fn unpack(files: &[(&str, &[u8])]) -> io::Result<TempDir> {
    let folder = TempDir::with_prefix("panel-demo-")?;
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes)?;
    }
    Ok(folder)
}

/// Starts the host on the far end of `device`. It stops when the panel closes its own end.
fn connect(host: Host, device: &str) -> anyhow::Result<()> {
    let (input, output) = sys::connect(device)?;
    let (sender, replies) = mpsc::channel();
    spawn("host input", move || listen(input, &sender))?;
    spawn("host", move || run_host(host, output, &replies))
}

fn spawn(name: &str, work: impl FnOnce() -> io::Result<()> + Send + 'static) -> anyhow::Result<()> {
    thread::Builder::new()
        .name(name.into())
        .spawn(work)
        .context("cannot start the built-in host; check the limit on threads")?;
    Ok(())
}

/// Passes on what the panel sends, also while the host is in the middle of a long write.
fn listen(mut port: HostEnd, replies: &Sender<Vec<u8>>) -> io::Result<()> {
    let mut buffer = [0; 256];
    loop {
        match port.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => replies.send(buffer[..count].to_vec()).map_err(io::Error::other)?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Draws on every tick, and answers touches as they come.
///
/// Each batch is one blocking write, during which a terminal takes no other writer's bytes.
fn run_host(mut host: Host, mut port: HostEnd, replies: &Receiver<Vec<u8>>) -> io::Result<()> {
    let start = Instant::now();
    let millis = || start.elapsed().as_millis() as u64;
    port.write_all(&host.start())?;
    loop {
        let pause = Duration::from_millis(Host::TICK_MILLIS - millis() % Host::TICK_MILLIS);
        match replies.recv_timeout(pause) {
            Ok(bytes) => port.write_all(&host.receive(&bytes, millis()))?,
            Err(RecvTimeoutError::Timeout) => port.write_all(&host.tick(millis()))?,
            // Another program has made reads fail. The screen can still be kept alive.
            Err(RecvTimeoutError::Disconnected) => {
                thread::sleep(pause);
                port.write_all(&host.tick(millis()))?;
            }
        }
    }
}

/// Saves the demo's first frame, which is the same on every run.
fn write_png(
    dialect: &'static Dialect,
    mut host: Host,
    smooth: &SmoothArgs,
    path: &Path,
) -> anyhow::Result<()> {
    let (store, _folder) = open_store(dialect, &host)?;
    let mut replay = Replay::watched(config(dialect, &host), store, Vec::from_iter(smooth.watcher()));
    let mut record = Record::default();
    replay.step(&Step { line: 1, action: Action::Send(host.start()) }, &mut record)?;
    for diagnostic in record.diagnostics {
        log::warn!("byte {}: {diagnostic}", diagnostic.offset);
    }
    smooth.save_png(replay.screenshot().into(), path)?;
    log::info!("wrote the {} demo to {}", dialect.name, path.display());
    Ok(())
}
