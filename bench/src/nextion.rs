//! A Nextion project served over loopback TCP, on the workload that an emulator in Python was measured with.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, anyhow, ensure};
use panel_assets::{Assets, State, Store};
use panel_core::Config;
use panel_nextion::NEXTION;
use panel_runtime::{Link, Runtime};

use crate::program::status;
use crate::timing::rounded;
use crate::{heading, verdict};

/// Names another project with twelve pages, and buttons `b4` to `b7` on page 1: HASPone's, to compare like with like.
const PROJECT_VARIABLE: &str = "PANEL_BENCH_NEXTION";
const OWN_PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/assets/nextion/wall.HMI");
const INSTRUCTIONS: usize = 20_000;
const PAGE_CHANGES: usize = 220;
/// The peer's seconds of CPU for those instructions.
const PEER_SECONDS: f64 = 0.24;

pub(crate) fn measure() -> Result<()> {
    let project = env::var_os(PROJECT_VARIABLE).map_or(OWN_PROJECT.into(), PathBuf::from);
    let started = Instant::now();
    let store = Store::new(State::in_memory(), Assets::open(&project, &NEXTION)?);
    let link = Link::tcp((Ipv4Addr::LOCALHOST, 0).into())?;
    let address = link.name().to_owned();
    let runtime = Runtime::new(Config::new(&NEXTION), store, link)?;
    let first_picture = started.elapsed().as_secs_f64() * 1e3;

    let stop = runtime.stop_handle();
    let serving = thread::spawn(|| runtime.run(None));
    let mut host = TcpStream::connect(&address).with_context(|| format!("cannot connect to {address}"))?;
    host.set_nodelay(true)?;
    host.set_read_timeout(Some(Duration::from_secs(10)))?;
    cost(&mut host, [])?;

    let writes = (0..INSTRUCTIONS).map(|index| format!("b{}.txt=\"Value {index}\"", 4 + index % 4));
    let burst = cost(&mut host, ["page 1".into()].into_iter().chain(writes).chain(["page 11".into()]))?;
    let pages = (0..PAGE_CHANGES).map(|index| format!("page {}", 1 + index % 11));
    let page_change = cost(&mut host, pages)? / PAGE_CHANGES as f64 * 1e3;

    thread::sleep(Duration::from_millis(500));
    let switches = || sum_of_others(|task| status(task, "voluntary_ctxt_switches:"));
    let before = switches()?;
    thread::sleep(Duration::from_secs(3));
    let woken = switches()? - before;
    let megabytes = status(Path::new("/proc/self"), "VmHWM:")? as f64 * 1024.0 / 1e6;
    stop.stop();
    serving.join().map_err(|_| anyhow!("the panel's thread panicked"))??;

    let ratio = PEER_SECONDS / burst;
    heading(&["Nextion", "Measured", "Target", "Result"]);
    println!(
        "| first picture | {} ms | 50 ms | {} |",
        rounded(first_picture),
        verdict(first_picture <= 50.0)
    );
    let rate = format!("{} ms of CPU ({}× the peer's rate)", rounded(burst * 1e3), rounded(ratio));
    println!("| 20,000 instructions | {rate} | 10× | {} |", verdict(ratio >= 10.0));
    println!("| page change | {} ms of CPU | 2 ms | {} |", rounded(page_change), verdict(page_change <= 2.0));
    println!("| wake-ups in 3s of idling | {woken} | none | {} |", verdict(woken == 0));
    println!("| peak resident memory | {megabytes:.1} MB | under 25 MB | {} |", verdict(megabytes < 25.0));
    Ok(())
}

/// The seconds of CPU that the panel takes for some instructions, none of which may fail.
fn cost(host: &mut TcpStream, instructions: impl IntoIterator<Item = String>) -> Result<f64> {
    const LAST_REPLY: &[u8] = b"\x70end\xFF\xFF\xFF";
    let instructions = instructions.into_iter().chain(["get \"end\"".into()]);
    let bytes: Vec<u8> =
        instructions.flat_map(|text| text.into_bytes().into_iter().chain([0xFF; 3])).collect();
    let before = others_seconds()?;
    host.write_all(&bytes)?;
    let (mut replies, mut buffer) = (Vec::new(), [0; 4096]);
    while !replies.ends_with(LAST_REPLY) {
        let count = host.read(&mut buffer)?;
        ensure!(count > 0, "the panel closed its socket");
        replies.extend(&buffer[..count]);
    }
    let failure = replies.split(|&byte| byte == 0xFF).find(|reply| matches!(reply, [0x02..=0x24]));
    ensure!(failure.is_none(), "an instruction failed with {failure:02X?}");
    // A thread's time is brought up to date when it sleeps.
    thread::sleep(Duration::from_millis(100));
    Ok(others_seconds()? - before)
}

fn others_seconds() -> Result<f64> {
    let nanoseconds = sum_of_others(|task| {
        Ok(fs::read_to_string(task.join("schedstat"))?.split(' ').next().unwrap_or_default().parse()?)
    });
    Ok(nanoseconds? as f64 / 1e9)
}

/// Adds up a count of all threads but this one, which is the host.
fn sum_of_others(count: impl Fn(&Path) -> Result<u64>) -> Result<u64> {
    let own = fs::canonicalize("/proc/thread-self")?;
    let tasks =
        fs::read_dir(own.parent().context("a thread has no process")?)?.flatten().map(|task| task.path());
    tasks.filter(|task| *task != own).map(|task| count(&task)).sum()
}
