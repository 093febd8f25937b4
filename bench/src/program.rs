//! The whole program, as a host on a pseudo-terminal and `/proc` see it.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::Path;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::frames::{TAIL, frame, typical_screen};
use crate::timing::on_the_wire;
use crate::{heading, verdict};

const REPLIES: usize = 1000;
const START_TIMEOUT: Duration = Duration::from_secs(10);
const IDLE: Duration = Duration::from_secs(3);

/// Ends the program, however the benchmark ends.
pub(crate) struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Starts the program with more `flags`, and opens its pseudo-terminal. Its messages go to `folder/log`.
pub(crate) fn start(panel: &Path, folder: &TempDir, flags: &[&str]) -> Result<(Running, File)> {
    let link = folder.path().join("lcd");
    let mut command = Command::new(panel);
    command.args("run --dialect dwin-hmi --size 800x480 --backend none".split(' ')).args(flags);
    command.arg("--pty").arg(&link).arg("--state").arg(folder.path().join("state"));
    command.stderr(File::create(folder.path().join("log"))?).env_remove("PANEL_HTTP_TOKEN");
    let running = Running(command.spawn().with_context(|| format!("cannot start {}", panel.display()))?);
    let start = Instant::now();
    while !link.exists() {
        ensure!(start.elapsed() < START_TIMEOUT, "{} made no pseudo-terminal", panel.display());
        sleep(Duration::from_millis(10));
    }
    Ok((running, File::options().read(true).write(true).open(&link)?))
}

pub(crate) fn measure(panel: &Path) -> Result<()> {
    let folder = TempDir::new()?;
    let (running, mut port) = start(panel, &folder, &[])?;

    heading(&["The program", "Measured", "Target", "Result"]);
    let delays = delays(&mut port)?;
    let [median, most, worst] = [50, 99, 100].map(|percent| delays[REPLIES * percent / 100 - 1].as_micros());
    println!(
        "| reply under load | median {median} µs, 99% {most} µs, worst {worst} µs | 99% within 1 ms | {} |",
        verdict(most <= 1000)
    );

    let process = Path::new("/proc").join(running.0.id().to_string());
    sleep(Duration::from_millis(500));
    let before = switches(&process)?;
    sleep(IDLE);
    let woken = switches(&process)? - before;
    println!("| wake-ups in {IDLE:?} of idling | {woken} | none | {} |", verdict(woken == 0));
    let megabytes = status(&process, "VmHWM:")? as f64 * 1024.0 / 1e6;
    println!("| peak resident memory | {megabytes:.1} MB | under 25 MB | {} |", verdict(megabytes < 25.0));
    Ok(())
}

/// Sends screens at the line's full rate, each with a handshake behind it. Returns the sorted times to its reply.
pub(crate) fn delays(port: &mut File) -> Result<Vec<Duration>> {
    let burst = [typical_screen(), frame(&[0x00], &[], &[])].concat();
    let period = Duration::from_secs_f64(on_the_wire(burst.len()) / 1e6);
    let mut delays = Vec::new();
    let mut due = Instant::now();
    for _ in 0..REPLIES {
        sleep(due.saturating_duration_since(Instant::now()));
        due += period;
        let mut reply = Vec::new();
        let mut buffer = [0; 64];
        let sent = Instant::now();
        port.write_all(&burst)?;
        while !reply.ends_with(TAIL) {
            let count = port.read(&mut buffer)?;
            ensure!(count > 0, "the panel closed its pseudo-terminal");
            reply.extend(&buffer[..count]);
        }
        delays.push(sent.elapsed());
        ensure!(reply.starts_with(b"\xAA\x00OK"), "the handshake's reply was {reply:02X?}");
    }
    delays.sort();
    Ok(delays)
}

/// How often the threads of a process have left a processor.
fn switches(process: &Path) -> Result<u64> {
    let mut count = 0;
    for thread in fs::read_dir(process.join("task"))? {
        let thread = thread?.path();
        count +=
            status(&thread, "voluntary_ctxt_switches:")? + status(&thread, "nonvoluntary_ctxt_switches:")?;
    }
    Ok(count)
}

pub(crate) fn status(task: &Path, field: &str) -> Result<u64> {
    let text = fs::read_to_string(task.join("status"))?;
    let value = text.split_whitespace().skip_while(|word| *word != field).nth(1);
    Ok(value.with_context(|| format!("{} has no {field}", task.display()))?.parse()?)
}
