//! A replay shows in a real window, exact or smooth.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::support::{Capture, Process, Rgb, XServer, eventually};
use super::{Test, TestEnv, window};

pub(super) const TEST: Test = Test { name: "window-replay", packages: window::TEST.packages, run };

/// A red disc of radius 80 on blue.
const DISC: &str = "AA 40 F800 001F CC33C33C  AA 52 CC33C33C  AA 57 03 00A0 0078 50 CC33C33C";
const RED: Rgb = [255, 0, 0];
const BLUE: Rgb = [0, 0, 255];

fn run(env: &TestEnv) -> Result<()> {
    fs::write(env.path("disc.txt"), DISC)?;
    for (flag, smooth) in [("", false), (" --smooth", true)] {
        let server = XServer::start(env.folder.path())?;
        let mut command =
            env.panel(&format!("replay disc.txt --dialect dwin-hmi --size 320x240 --backend window{flag}"));
        let _panel = Process::start(command.env("DISPLAY", server.display()), &env.path("panel.log"))?;
        eventually("the disc", || {
            let blended = blended_pixels(&server.capture()?)?;
            ensure!((blended > 0) == smooth, "replay{flag} blends {blended} pixels of the disc's edge");
            Ok(())
        })?;
    }
    Ok(())
}

/// How many pixels of the picture have neither the disc's colour nor the background's.
fn blended_pixels(capture: &Capture) -> Result<usize> {
    let [left, top, width, height] = capture.find(BLUE).context("no background shows")?;
    ensure!(capture.pixel(left + width / 2, top + height / 2) == RED, "no disc shows");
    let mut blended = 0;
    for y in top..top + height {
        for x in left..left + width {
            blended += usize::from(![RED, BLUE].contains(&capture.pixel(x, y)));
        }
    }
    Ok(blended)
}
