//! `panel doctor` as a process. What it finds on each Pi is tested in `panel-rpi`.

#![cfg(target_os = "linux")]

use std::process::Command;

fn doctor(flag: &str, path: &std::path::Path) -> (Option<i32>, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_panel")).args(["doctor", flag]).arg(path).output().unwrap();
    (
        output.status.code(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn a_fault_has_a_remedy_and_status_1() {
    let dir = tempfile::tempdir().unwrap();
    let (status, report, _) = doctor("--port", &dir.path().join("ttyUSB0"));
    assert_eq!(status, Some(1));
    assert!(report.contains("ttyUSB0 is missing\n                  remedy: plug the adapter in"), "{report}");
}

#[test]
fn a_bad_wiring_file_gets_one_message_and_status_2() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("wiring.toml");
    std::fs::write(&path, "[buzzer]\npin = 22\n").unwrap();
    let (status, report, message) = doctor("--wiring", &path);
    assert_eq!((status, report.as_str(), message.lines().count()), (Some(2), "", 1));
    assert!(message.contains("wiring.toml: GPIO22 is both display.dc and buzzer.pin; "), "{message}");
}

#[test]
fn only_a_terminal_is_a_port() {
    use rustix::pty::{self, OpenptFlags};

    let file = tempfile::NamedTempFile::new().unwrap();
    for path in [".".as_ref(), "Cargo.toml".as_ref(), "/dev/null".as_ref(), file.path()] {
        let (status, report, _) = doctor("--port", path);
        assert!(status == Some(1) && report.contains("is not a serial port"), "{report}");
    }
    let host = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    let device = pty::ptsname(&host, Vec::new()).unwrap().into_string().unwrap();
    let (_, report, _) = doctor("--port", device.as_ref());
    assert!(report.contains(&format!("{device} is usable")), "{report}");
}
