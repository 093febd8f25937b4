//! `--http`: from the host's last byte to headless Chromium's canvas, and what that costs the line.

use std::fs::{self, File};
use std::io::Write;
use std::net::TcpStream;
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use serde_json::json;
use tempfile::TempDir;

use crate::chromium::Chromium;
use crate::frames::{frame, typical_screen};
use crate::{heading, program, verdict};

const CHANGES: usize = 100;
const PAUSE: Duration = Duration::from_millis(200);

/// Notes the time of the animation frame that shows each drawing on the page's canvas.
const PROBE: &str = "
    const context = document.getElementById('screen').getContext('2d'), draw = context.drawImage.bind(context);
    context.drawImage = (...rest) => (draw(...rest), requestAnimationFrame(() => (window.shown = Date.now())));";
/// That time, and the bytes of all answers since it was last asked for.
const RESULT: &str = "
    const bytes = performance.getEntriesByType('resource').reduce((sum, entry) => sum + entry.encodedBodySize, 0);
    performance.clearResourceTimings();
    return [window.shown ?? 0, bytes];";

pub(crate) fn measure(panel: &Path) -> Result<()> {
    let folder = TempDir::new()?;
    let (_running, mut port) = program::start(panel, &folder, &["--http", "0"])?;
    let log = fs::read_to_string(folder.path().join("log"))?;
    let url = log.split_whitespace().find(|word| word.starts_with("http://")).context("there is no page")?;
    let browser = Chromium::start(folder.path())?;
    browser.command("url", json!({ "url": url }))?;
    port.write_all(&typical_screen())?;
    sleep(Duration::from_secs(2));
    browser.script(PROBE)?;

    heading(&["With `--http`", "Measured", "Target", "Result"]);
    let reading = |count: usize| frame(&[0x55], &[400, 32], format!("{count:4}").as_bytes());
    let whole = |count: usize| {
        let mut screen = typical_screen();
        // The low byte of the background colour, in its first frame.
        screen[5] = 1 + (count % 15) as u8;
        screen
    };
    let small = changes("a new reading on the page", &browser, &mut port, reading)?;
    let large = changes("a whole new screen on the page", &browser, &mut port, whole)?;
    println!(
        "| bytes sent for the reading | {small}, and {large} for the screen | only changed areas | {} |",
        verdict(small * 4 < large)
    );
    drop(browser);

    let mut stalled = TcpStream::connect(url.trim_start_matches("http://").trim_end_matches('/'))?;
    stalled.write_all(&b"GET /updates HTTP/1.1\r\nHost: localhost\r\n\r\n".repeat(500))?;
    sleep(Duration::from_secs(3));
    let delays = program::delays(&mut port)?;
    let [median, most] = [50, 99].map(|percent| delays[delays.len() * percent / 100 - 1].as_micros());
    println!(
        "| reply under load, with a stalled client | median {median} µs, 99% {most} µs | 99% within 1 ms | {} |",
        verdict(most <= 1000)
    );
    Ok(())
}

/// Prints a row of delays, and returns the mean number of bytes that a change took.
fn changes(name: &str, browser: &Chromium, port: &mut File, bytes: impl Fn(usize) -> Vec<u8>) -> Result<u64> {
    let mut delays = Vec::new();
    let mut total = 0;
    browser.script(RESULT)?;
    for count in 0..CHANGES {
        let bytes = bytes(count);
        let sent = SystemTime::UNIX_EPOCH.elapsed()?.as_millis() as u64;
        port.write_all(&bytes)?;
        for attempt in 0.. {
            ensure!(attempt < 50, "the page has not shown a change");
            sleep(PAUSE);
            let [shown, size]: [u64; 2] = serde_json::from_value(browser.script(RESULT)?)?;
            total += size;
            if shown >= sent {
                delays.push(shown - sent);
                break;
            }
        }
    }
    delays.sort();
    let [median, most] = [50, 95].map(|percent| delays[CHANGES * percent / 100 - 1]);
    println!("| {name} | median {median} ms, 95% {most} ms | under 50 ms | {} |", verdict(most < 50));
    Ok(total / CHANGES as u64)
}
