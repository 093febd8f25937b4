//! `panel run`, when hosts change and signals come.
#![cfg(target_os = "linux")]

mod support;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use support::wait_until;
use tempfile::TempDir;

const HANDSHAKE: &[u8] = b"\xAA\x00\xCC\x33\xC3\x3C";
/// What a T5UIC1 answers.
const OK: &[u8] = b"\xAA\x00OK\xCC\x33\xC3\x3C";

struct Served {
    child: Child,
    folder: TempDir,
}

impl Served {
    /// `runner` is a command that runs the rest of its arguments.
    fn start(runner: &[&str], flags: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let mut command = Command::new(runner[0]);
        command.args(&runner[1..]).arg(env!("CARGO_BIN_EXE_panel")).current_dir(&folder);
        command.args("run --backend none --pty lcd --state state --png out.png".split(' '));
        command.args(flags.split(' ')).stdout(Stdio::piped());
        let child = command.stderr(File::create(folder.path().join("log")).unwrap()).spawn().unwrap();
        wait_until("the link", || folder.path().join("lcd").exists());
        Self { child, folder }
    }

    fn new(flags: &str) -> Self {
        Self::start(&["env"], flags)
    }

    fn open(&self) -> File {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        rustix::fs::open(self.folder.path().join("lcd"), flags, Mode::empty()).unwrap().into()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.folder.path().join(name).symlink_metadata().is_ok()
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    fn end(&mut self, signal: Signal) -> ExitStatus {
        self.signal(signal);
        wait_until("the exit", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn expect(mut port: &File, wanted: &[u8]) {
    let mut heard = Vec::new();
    wait_until("the reply", || {
        let _ = port.read_to_end(&mut heard);
        heard.len() >= wanted.len()
    });
    assert_eq!(heard, wanted);
}

#[test]
fn a_host_inherits_neither_half_a_frame_nor_replies() {
    let served = Served::new("--dialect dwin-t5uic1 --record r.txt");
    let mut first = served.open();
    first.write_all(&[HANDSHAKE, b"\xAA\x11\x01\xFF\xFF"].concat()).unwrap();
    wait_until("the half frame", || served.read("r.txt").contains("AA 11 01 FF FF"));
    drop(first);

    let mut second = served.open();
    wait_until("its end", || served.read("log").contains("ends 5 bytes into a frame"));
    second.write_all(HANDSHAKE).unwrap();
    expect(&second, OK);
    wait_until("the comment", || served.read("r.txt").contains("\n#AA 11 01 FF FF\n"));
}

#[test]
fn the_first_host_hears_the_report_of_power_up() {
    let project = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/levetop");
    let served =
        Served::start(&["sh", "-c", r#"exec "$@" --assets "$0""#, project], "--dialect levetop-framed");
    // The CRC-16/XMODEM of 9A 00 00.
    expect(&served.open(), b"\xAA\x9A\x00\x00\xBF\xF8\xE4\x1B\x11\xEE");
}

#[test]
fn every_request_to_end_writes_the_picture_and_removes_the_link() {
    for signal in [Signal::HUP, Signal::QUIT, Signal::USR1] {
        let mut served = Served::start(&["env", "--default-signal"], "--dialect dwin-t5uic1");
        assert_eq!(served.end(signal).code(), Some(0), "{signal:?}");
        assert!(served.has("out.png") && !served.has("lcd"), "{signal:?}");
    }
}

#[test]
fn nohup_is_respected() {
    let mut served = Served::start(&["nohup"], "--dialect dwin-t5uic1");
    served.signal(Signal::HUP);
    sleep(Duration::from_millis(300));
    let mut port = served.open();
    port.write_all(HANDSHAKE).unwrap();
    expect(&port, OK);
    assert_eq!(served.end(Signal::TERM).code(), Some(0));
}

#[test]
fn a_second_signal_ends_a_panel_whose_trace_nobody_reads() {
    let mut served = Served::new("--dialect dwin-hmi --size 8x8 --trace");
    let mut port = served.open();
    // The trace of these is longer than a pipe holds, so the orderly stop cannot get through them.
    let clears = b"\xAA\x52\xCC\x33\xC3\x3C".repeat(500);
    let mut sent = 0;
    let mut refusals = 0;
    wait_until("the stall", || {
        match port.write(&clears) {
            Ok(count) => (sent, refusals) = (sent + count, 0),
            Err(_) => refusals += 1,
        }
        sent > 30_000 && refusals > 50
    });
    served.signal(Signal::TERM);
    sleep(Duration::from_millis(300));
    assert!(served.end(Signal::INT).signal().is_some());
    assert!(!served.has("lcd"));
}

#[test]
fn utf8_is_pointed_out_once() {
    let mut served = Served::new("--dialect dwin-hmi");
    let text = [b"\xAA\x54\0\0\0\0", "温度".as_bytes(), b"\xCC\x33\xC3\x3C"].concat();
    served.open().write_all(&text.repeat(3)).unwrap();
    served.end(Signal::TERM);
    assert_eq!(served.read("log").matches("--set encoding=utf-8").count(), 1);
}
