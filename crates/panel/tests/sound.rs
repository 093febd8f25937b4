//! Sounds under `panel run`, with stand-ins for the system's players, and in `panel replay`.

#![cfg(unix)]

mod support;

use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command};

use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::{Value, json};
use support::wait_until;
use tempfile::TempDir;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/levetop");
const PLAY: &[u8] = b"\xB8\x00\x97\xA4";
const REPEAT: &[u8] = b"\xB8\x80\x06\x2C";
const STOP: &[u8] = b"\xB9\x36\xF2";
/// Keeps the file that it was given, and notes its own process.
const RECORD: &str = "for file; do :; done; /bin/cp \"$file\" heard; echo $$ >>plays";
const NO_DEVICE: &str = "echo 'no soundcards found' >&2; echo $$ >>failures; exit 1";

struct Panel {
    child: Child,
    folder: TempDir,
}

impl Panel {
    /// Only these players are on its PATH.
    fn start(players: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        ["bin", "assets", "tmp"].iter().for_each(|name| fs::create_dir(at(name)).unwrap());
        fs::copy(format!("{EXAMPLE}/0-click.wav"), at("assets/0.wav")).unwrap();
        for (name, script) in players {
            fs::write(at("bin").join(name), format!("#!/bin/sh\n{script}\n")).unwrap();
            fs::set_permissions(at("bin").join(name), Permissions::from_mode(0o755)).unwrap();
        }
        let child = Command::new(env!("CARGO_BIN_EXE_panel"))
            .args("run --dialect levetop --assets assets --state state --backend none --pty lcd".split(' '))
            .current_dir(&folder)
            .envs([("PATH", at("bin")), ("TMPDIR", at("tmp"))])
            .stderr(File::create(at("log")).unwrap())
            .spawn()
            .unwrap();
        wait_until("the link", || at("lcd").exists());
        Self { child, folder }
    }

    /// Sends a frame, which must be answered as done.
    fn send(&self, frame: &[u8]) {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let mut port: File =
            rustix::fs::open(self.folder.path().join("lcd"), flags, Mode::empty()).unwrap().into();
        let mut reply = [0; 4];
        port.write_all(frame).and_then(|()| port.read_exact(&mut reply)).unwrap();
        assert_eq!(reply[..2], [frame[0], 0x00]);
    }

    fn lines(&self, name: &str) -> Vec<String> {
        fs::read_to_string(self.folder.path().join(name))
            .unwrap_or_default()
            .lines()
            .map(Into::into)
            .collect()
    }

    /// Waits for the `count`th player to start.
    fn player(&self, count: usize) -> Pid {
        wait_until("a player", || self.lines("plays").len() >= count);
        Pid::from_raw(self.lines("plays")[count - 1].parse().unwrap()).unwrap()
    }

    /// The copy of the file goes when nothing more will be played.
    fn wait_for_silence(&self) {
        wait_until("silence", || fs::read_dir(self.folder.path().join("tmp")).unwrap().count() == 0);
    }

    fn warnings(&self) -> Vec<String> {
        self.lines("log").into_iter().filter(|line| line.contains("cannot play")).collect()
    }

    fn stop(&mut self) {
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Panel {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A zombie still counts.
fn exists(process: Pid) -> bool {
    test_kill_process(process).is_ok()
}

#[test]
fn a_sound_plays_once_and_whole_on_the_first_player_that_works() {
    let mut panel = Panel::start(&[("pw-play", NO_DEVICE), ("aplay", RECORD)]);
    for count in 1..=2 {
        panel.send(PLAY);
        let player = panel.player(count);
        panel.wait_for_silence();
        assert!(!exists(player));
    }
    panel.stop();
    let read = |name| fs::read(panel.folder.path().join(name)).unwrap();
    assert!(read("heard") == read("assets/0.wav"));
    assert_eq!((panel.lines("plays").len(), panel.lines("failures").len(), panel.warnings()), (2, 1, vec![]));
}

#[test]
fn a_new_sound_a_stop_and_the_exit_each_end_the_player() {
    let mut panel = Panel::start(&[("paplay", &format!("{RECORD}; exec /bin/sleep 100"))]);
    panel.send(REPEAT);
    let first = panel.player(1);
    panel.send(PLAY);
    let second = panel.player(2);
    assert!(!exists(first) && exists(second));
    panel.send(STOP);
    panel.wait_for_silence();
    assert!(!exists(second));
    panel.send(PLAY);
    let third = panel.player(3);
    panel.stop();
    assert!(!exists(third));
    panel.wait_for_silence();
}

#[test]
fn a_sound_repeats_until_it_is_stopped() {
    let panel = Panel::start(&[("afplay", RECORD)]);
    panel.send(REPEAT);
    panel.player(3);
    panel.send(STOP);
    panel.wait_for_silence();
}

#[test]
fn no_device_is_one_warning_and_ends_a_repeat() {
    let mut panel = Panel::start(&[("aplay", NO_DEVICE)]);
    for count in 1..=3 {
        panel.send(REPEAT);
        wait_until("the player", || panel.lines("failures").len() >= count);
        panel.wait_for_silence();
    }
    panel.stop();
    assert_eq!(panel.lines("failures").len(), 3);
    assert!(matches!(&panel.warnings()[..], [only] if only.contains("aplay: no soundcards found")));
}

#[test]
fn no_player_is_one_warning_that_names_a_package() {
    let mut panel = Panel::start(&[]);
    for _ in 0..3 {
        panel.send(REPEAT);
        wait_until("the warning", || !panel.warnings().is_empty());
    }
    panel.stop();
    assert!(matches!(&panel.warnings()[..], [only] if only.contains("alsa-utils")));
}

fn replay(args: &[&str]) -> Value {
    let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
    let output =
        command.args(["replay", "--json", "--strict", "--assets", EXAMPLE]).args(args).output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn json_lists_starts_and_stops() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, [REPEAT, STOP, PLAY].concat()).unwrap();
    assert_eq!(
        replay(&["--dialect", "levetop", file.path().to_str().unwrap()])["sounds"],
        json!([{"number": 0, "repeat": true}, {"number": null, "repeat": false}, {"number": 0, "repeat": false}])
    );
}

#[test]
fn the_example_session_plays_cleanly_and_its_button_clicks() {
    assert_eq!(
        replay(&[&format!("{EXAMPLE}/session.txt")])["sounds"],
        json!([{"number": 0, "repeat": false}])
    );
}
