//! A machine in QEMU, with a shell and a serial port, and no network.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use panel_assets::Screenshot;
use panel_core::{Color, Size};
use serde_json::{Value, json};

use super::{Port, Process, eventually, in_guest};
use crate::system::TestEnv;

/// Long enough to boot on a loaded machine.
pub(super) const TIMEOUT: Duration = Duration::from_secs(300);
/// The Pi's mini UART takes no more at once.
const SHELL_CHUNK: usize = 8;
const SHELL_PAUSE: Duration = Duration::from_millis(5);

/// A booted machine.
pub(crate) struct Guest {
    /// The host's end of its serial port.
    pub(crate) port: Port,
    shell: LineSocket,
    monitor: LineSocket,
    screenshot: PathBuf,
    _qemu: Process,
}

impl Guest {
    /// A PC with a VESA screen, whose `mode` is the kernel's number for one of 800x600. The host is on
    /// `/dev/ttyS1`, and the shell on `/dev/ttyS2`.
    pub(crate) fn boot_pc(env: &TestEnv, kernel: &Path, mode: u16, options: &str) -> Result<Self> {
        let mut qemu = Command::new("qemu-system-x86_64");
        // The larger size is what a driver of the card itself chooses.
        qemu.args("-accel tcg -m 1024 -vga std -global VGA.xres=1600 -global VGA.yres=1200".split(' '))
            .args(["-serial", "file:kernel.log", "-kernel"])
            .arg(kernel)
            .arg("-append")
            .arg(format!("console=ttyS0 quiet panic=-1 vga={mode:#x} SHELL_PORT=/dev/ttyS2 {options}"));
        Self::boot(env, qemu)
    }

    /// Boots the test's `initrd`. The machine's next two UARTs become the host's and the shell's.
    pub(crate) fn boot(env: &TestEnv, mut qemu: Command) -> Result<Self> {
        qemu.args("-nic none -display none -no-reboot -S -initrd initrd".split(' '))
            .args("-serial pty -serial unix:shell,server=on,wait=off".split(' '))
            .args(["-qmp", "unix:monitor,server=on,wait=off"])
            .current_dir(env.folder.path())
            .stdin(Stdio::null())
            .stdout(Stdio::null());
        let qemu = Process::start(&mut qemu, &env.path("qemu.log"))?;
        let mut shell = LineSocket::connect(&env.path("shell"))?;
        let mut monitor = LineSocket::connect(&env.path("monitor"))?;
        monitor.execute("qmp_capabilities", json!({}))?;
        let devices = monitor.execute("query-chardev", json!({}))?;
        let pty = (devices.as_array().into_iter().flatten())
            .find_map(|device| device["filename"].as_str()?.strip_prefix("pty:"))
            .context("QEMU made no pseudo-terminal")?;
        let port = Port::open(pty.as_ref())?;
        monitor.execute("cont", json!({}))?;
        shell.read_shell_result().context("the guest did not boot")?;
        Ok(Self { port, shell, monitor, screenshot: env.path("screen.ppm"), _qemu: qemu })
    }

    /// Runs a line in the guest's shell, and returns its exit status and output.
    pub(crate) fn try_run(&mut self, line: &str) -> Result<(u8, String)> {
        for chunk in format!("{line}\n").as_bytes().chunks(SHELL_CHUNK) {
            self.shell.0.get_mut().write_all(chunk)?;
            thread::sleep(SHELL_PAUSE);
        }
        self.shell.read_shell_result().with_context(|| format!("`{line}` did not end"))
    }

    /// Runs a line that must succeed.
    pub(crate) fn run(&mut self, line: &str) -> Result<String> {
        let (status, text) = self.try_run(line)?;
        ensure!(status == 0, "`{line}` ended with status {status}\n{text}");
        Ok(text)
    }

    /// Waits until the output of `line` has `words`.
    pub(crate) fn wait_for(&mut self, line: &str, words: &str) -> Result<()> {
        in_guest(words, || {
            let (_, text) = self.try_run(line)?;
            ensure!(text.contains(words), "`{line}` gives\n{text}");
            Ok(())
        })
    }

    /// Runs a line that must end with `status`, and say `words`.
    pub(crate) fn expect_failure(&mut self, line: &str, status: u8, words: &str) -> Result<()> {
        let (found, text) = self.try_run(line)?;
        ensure!(found == status && text.contains(words), "`{line}` ended with status {found}\n{text}");
        Ok(())
    }

    /// Runs a command of the QEMU Machine Protocol.
    pub(crate) fn execute(&mut self, command: &str, arguments: Value) -> Result<()> {
        self.monitor.execute(command, arguments).map(drop)
    }

    /// Presses or releases the tablet at a pixel of an 800x600 screen.
    pub(crate) fn point(&mut self, [x, y]: [usize; 2], down: bool) -> Result<()> {
        let axis = |name, pixel, pixels| json!({"type": "abs", "data": {"axis": name, "value": (2 * pixel + 1) * 0x4000 / pixels}});
        let button = json!({"type": "btn", "data": {"button": "left", "down": down}});
        self.execute("input-send-event", json!({"events": [axis("x", x, 800), axis("y", y, 600), button]}))
    }

    /// Presses keys together, such as `ctrl+c`, and lets them go.
    pub(crate) fn press(&mut self, keys: &str) -> Result<()> {
        let keys: Vec<_> = keys.split('+').map(|key| json!({"type": "qcode", "data": key})).collect();
        self.execute("send-key", json!({"keys": keys, "hold-time": 10}))
    }

    /// What the screen shows. QEMU may widen 16-bit pixels in any way, so they are narrowed again.
    pub(crate) fn capture(&mut self) -> Result<Screenshot> {
        self.execute("screendump", json!({"filename": self.screenshot}))?;
        let file = fs::read(&self.screenshot)?;
        let [_, size, _, pixels] = file.splitn(4, |byte| *byte == b'\n').collect::<Vec<_>>()[..] else {
            bail!("QEMU's screenshot is no PPM file");
        };
        let (width, height) = str::from_utf8(size)?.split_once(' ').context("the screenshot has no size")?;
        let pixels = pixels.as_chunks().0.iter().map(|rgb| Color::from_rgb(*rgb).0).collect();
        Ok(Screenshot::from_pixels(Size::new(width.parse()?, height.parse()?), pixels))
    }
}

/// A socket that carries lines of text: the guest's shell, or QEMU's monitor.
struct LineSocket(BufReader<UnixStream>);

impl LineSocket {
    fn connect(path: &Path) -> Result<Self> {
        let stream = eventually("QEMU", || Ok(UnixStream::connect(path)?))?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        Ok(Self(BufReader::new(stream)))
    }

    fn read_line(&mut self) -> Result<String> {
        let mut line = Vec::new();
        ensure!(self.0.read_until(b'\n', &mut line)? > 0, "QEMU has ended");
        Ok(String::from_utf8_lossy(&line).into_owned())
    }

    /// Reads up to the status that `shell.sh` prints.
    fn read_shell_result(&mut self) -> Result<(u8, String)> {
        let mut text = String::new();
        loop {
            let line = self.read_line()?;
            ensure!(!line.contains("Kernel panic"), "{text}{line}");
            match line.split_once("@status ") {
                Some((rest, status)) => return Ok((status.trim().parse()?, text + rest)),
                None => text += &line,
            }
        }
    }

    fn execute(&mut self, command: &str, arguments: Value) -> Result<Value> {
        writeln!(self.0.get_mut(), "{}", json!({"execute": command, "arguments": arguments}))?;
        loop {
            let mut message: Value = serde_json::from_str(&self.read_line()?)?;
            ensure!(message["error"].is_null(), "QEMU refused {command}: {message}");
            if let Some(result) = message.get_mut("return") {
                return Ok(result.take());
            }
        }
    }
}
