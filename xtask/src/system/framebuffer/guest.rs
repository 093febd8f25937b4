//! A PC in QEMU, with a VESA screen, a shell and a serial port, and no network.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::image;
use crate::system::TestEnv;
use crate::system::support::{Port, Process, Rgb, eventually};

pub(super) const WIDTH: usize = 800;
pub(super) const HEIGHT: usize = 600;

/// Long enough to boot on a loaded machine.
const TIMEOUT: Duration = Duration::from_secs(180);

/// A booted machine.
pub(super) struct Guest {
    /// The other end of its `/dev/ttyS1`.
    pub(super) port: Port,
    shell: LineSocket,
    monitor: LineSocket,
    screenshot: PathBuf,
    _qemu: Process,
}

impl Guest {
    /// `mode` is the kernel's number for an 800x600 VESA mode.
    pub(super) fn boot(env: &TestEnv, mode: u16) -> Result<Self> {
        let kernel = image::kernel()?;
        let mut qemu = Command::new("qemu-system-x86_64");
        qemu.args("-accel tcg -m 512 -nic none -display none -vga std -no-reboot -S".split(' '))
            .args("-serial file:kernel.log -serial pty -serial unix:shell,server=on,wait=off".split(' '))
            .args(["-qmp", "unix:monitor,server=on,wait=off", "-append"])
            .arg(format!("console=ttyS0 quiet panic=-1 vga={mode:#x}"))
            .arg("-initrd")
            .arg(image::initrd(env, &kernel)?)
            .arg("-kernel")
            .arg(kernel.join("vmlinuz"))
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
    pub(super) fn try_run(&mut self, line: &str) -> Result<(u8, String)> {
        writeln!(self.shell.0.get_mut(), "{line}")?;
        self.shell.read_shell_result().with_context(|| format!("`{line}` did not end"))
    }

    /// Runs a line that must succeed.
    pub(super) fn run(&mut self, line: &str) -> Result<String> {
        let (status, text) = self.try_run(line)?;
        ensure!(status == 0, "`{line}` ended with status {status}\n{text}");
        Ok(text)
    }

    /// Runs a command of the QEMU Machine Protocol.
    pub(super) fn execute(&mut self, command: &str, arguments: Value) -> Result<()> {
        self.monitor.execute(command, arguments).map(drop)
    }

    /// Presses or releases the tablet at a pixel of the screen.
    pub(super) fn point(&mut self, [x, y]: [usize; 2], down: bool) -> Result<()> {
        let axis = |name, pixel, pixels| json!({"type": "abs", "data": {"axis": name, "value": (2 * pixel + 1) * 0x4000 / pixels}});
        let button = json!({"type": "btn", "data": {"button": "left", "down": down}});
        self.execute(
            "input-send-event",
            json!({"events": [axis("x", x, WIDTH), axis("y", y, HEIGHT), button]}),
        )
    }

    /// Presses keys together, such as `ctrl+c`, and lets them go.
    pub(super) fn press(&mut self, keys: &str) -> Result<()> {
        let keys: Vec<_> = keys.split('+').map(|key| json!({"type": "qcode", "data": key})).collect();
        self.execute("send-key", json!({"keys": keys, "hold-time": 10}))
    }

    /// What the screen shows, row by row.
    pub(super) fn capture(&mut self) -> Result<Vec<Rgb>> {
        self.execute("screendump", json!({"filename": self.screenshot}))?;
        let file = fs::read(&self.screenshot)?;
        let header = format!("P6\n{WIDTH} {HEIGHT}\n255\n");
        let pixels = file.strip_prefix(header.as_bytes()).context("the screen has another size")?;
        Ok(pixels.as_chunks().0.to_vec())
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
        let mut line = String::new();
        ensure!(self.0.read_line(&mut line)? > 0, "QEMU has ended");
        Ok(line)
    }

    /// Reads up to the status that `init.sh` prints.
    fn read_shell_result(&mut self) -> Result<(u8, String)> {
        let mut text = String::new();
        loop {
            let line = self.read_line()?;
            match line.strip_prefix("status ") {
                Some(status) => return Ok((status.trim().parse()?, text)),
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
