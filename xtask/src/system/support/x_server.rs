//! A private X server, and what it shows.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{Process, eventually};
use crate::workspace::output;

const WIDTH: usize = 1600;
const HEIGHT: usize = 1200;

/// Red, green and blue.
pub(crate) type Rgb = [u8; 3];

/// An Xvfb with a black screen and no window manager.
pub(crate) struct XServer {
    display: String,
    _process: Process,
}

impl XServer {
    /// Starts a server on a free display, with its log in `folder`.
    pub(crate) fn start(folder: &Path) -> Result<Self> {
        let number = folder.join("display");
        let mut command = Command::new("Xvfb");
        command
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-br", "-screen", "0"])
            .arg(format!("{WIDTH}x{HEIGHT}x24"))
            .stdout(File::create(&number)?);
        let process = Process::start(&mut command, &folder.join("xvfb.log"))?;
        let display = eventually("Xvfb", || {
            let line = fs::read_to_string(&number)?;
            Ok(format!(":{}", line.strip_suffix('\n').context("it has named no display")?))
        })?;
        Ok(Self { display, _process: process })
    }

    /// The value for `DISPLAY`.
    pub(crate) fn display(&self) -> &str {
        &self.display
    }

    /// Runs `xdotool` with these space-separated arguments.
    pub(crate) fn xdotool(&self, arguments: &str) -> Result<()> {
        output(Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.display)).map(drop)
    }

    /// Takes a screenshot of the whole screen.
    pub(crate) fn capture(&self) -> Result<Capture> {
        let mut import = Command::new("import");
        import.args(["-silent", "-window", "root", "-depth", "8", "rgb:-"]).env("DISPLAY", &self.display);
        let bytes = output(&mut import)?;
        ensure!(bytes.len() == WIDTH * HEIGHT * 3, "the screenshot has {} bytes", bytes.len());
        Ok(Capture(bytes.as_chunks().0.to_vec()))
    }
}

/// A screenshot of the server.
pub(crate) struct Capture(Vec<Rgb>);

impl Capture {
    /// The colour at a position.
    pub(crate) fn pixel(&self, x: usize, y: usize) -> Rgb {
        self.0[y * WIDTH + x]
    }

    /// The left, top, width and height of an upright rectangle whose border has `color`, if
    /// nothing outside it has that colour.
    pub(crate) fn find(&self, color: Rgb) -> Option<[usize; 4]> {
        let first = self.0.iter().position(|pixel| *pixel == color)?;
        let last = self.0.iter().rposition(|pixel| *pixel == color)?;
        let (left, top) = (first % WIDTH, first / WIDTH);
        Some([left, top, (last % WIDTH).checked_sub(left)? + 1, last / WIDTH - top + 1])
    }
}
