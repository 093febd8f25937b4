//! What smooth drawing costs the thread that reads the line, beside exact drawing.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::thread::{self, JoinHandle, sleep};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use panel_core::{Config, NoStorage, Size, Watchers, dialect};
use panel_runtime::{
    Backend, Error, Frame, Link, Picture, Rotation, Runtime, Smoother, StopHandle, Viewport,
};

use crate::frames::{frame, typical_screen};
use crate::{heading, verdict};

const BURSTS: usize = 300;
const PERIOD: Duration = Duration::from_millis(50);
const PICTURE: Size = Size::new(800, 480);
const SCREEN: Size = Size::new(1920, 1080);
const TARGET: f64 = 1.2;

pub(crate) fn compare() -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut line = |_| frame(&[0x56], &[800, 480, 800, 480].map(|limit| random.u16(..limit)), &[]);
    let lines: Vec<Vec<u8>> = (0..BURSTS).map(|_| (0..10).flat_map(&mut line).collect()).collect();
    let screens = vec![typical_screen(); BURSTS];

    heading(&["The line's thread", "Exact", "Smooth", "Ratio", "Target", "Result"]);
    for (name, bursts) in [("ten random lines", lines), ("a typical screen", screens)] {
        let [exact, smooth] = microseconds(&bursts)?;
        let ratio = smooth / exact;
        let result = verdict(ratio <= TARGET);
        println!("| {name} | {exact:.0} µs | {smooth:.0} µs | {ratio:.2} | at most {TARGET} | {result} |");
    }
    Ok(())
}

/// The processor time for a burst, exact and smooth. The two panels take turns, so both meet the same noise.
fn microseconds(bursts: &[Vec<u8>]) -> Result<[f64; 2]> {
    let mut panels = [Served::start(None)?, Served::start(Some(Smoother::default()))?];
    let before = [panels[0].nanoseconds()?, panels[1].nanoseconds()?];
    for burst in bursts {
        for panel in &mut panels {
            panel.port.write_all(burst)?;
            sleep(PERIOD / 2);
        }
    }
    let after = [panels[0].nanoseconds()?, panels[1].nanoseconds()?];
    panels.into_iter().try_for_each(Served::stop)?;
    Ok([0, 1].map(|index| (after[index] - before[index]) as f64 / 1e3 / bursts.len() as f64))
}

/// A screen in memory.
struct Scaled(Viewport);

impl Backend for Scaled {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        self.0.update(frame);
        Ok(())
    }
}

struct Served {
    port: File,
    /// The scheduler's figures for the thread that reads the line.
    schedstat: std::path::PathBuf,
    stop: StopHandle,
    thread: JoinHandle<Result<Picture, Error>>,
}

impl Served {
    fn start(smoother: Option<Smoother>) -> Result<Self> {
        let link = Link::pty(None)?;
        let port = File::options().read(true).write(true).open(link.name())?;
        let watchers: Watchers = smoother.iter().map(|smoother| Box::new(smoother.clone()) as _).collect();
        let config = Config::new(&dialect::DWIN_HMI).with_size(PICTURE);
        let mut runtime = Runtime::watched(config, NoStorage, link, watchers)?;
        if let Some(smoother) = smoother {
            runtime = runtime.with_smoother(smoother);
        }
        // Jobs on the storage run on the thread in question.
        let (sender, task) = std::sync::mpsc::channel();
        runtime.storage().update(move |_| {
            let _ = sender.send(fs::canonicalize("/proc/thread-self"));
            Vec::new()
        });
        let stop = runtime.stop_handle();
        let thread = thread::spawn(|| runtime.run(Some(&mut Scaled(Viewport::new(SCREEN, Rotation::Deg0)))));
        Ok(Self { port, schedstat: task.recv()??.join("schedstat"), stop, thread })
    }

    /// The thread's processor time, once it has answered a handshake and published its frame.
    fn nanoseconds(&mut self) -> Result<u64> {
        self.port.write_all(&frame(&[0x00], &[], &[]))?;
        self.port.read_exact(&mut [0; 17])?;
        sleep(PERIOD);
        Ok(fs::read_to_string(&self.schedstat)?.split(' ').next().context("schedstat is empty")?.parse()?)
    }

    fn stop(self) -> Result<()> {
        self.stop.stop();
        self.thread.join().map_err(|_| anyhow!("the panel has panicked"))??;
        Ok(())
    }
}
