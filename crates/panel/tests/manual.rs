//! `panel completions` and `panel man`.

use std::fs;
use std::process::{Command, Output};

fn panel(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_panel")).args(arguments).output().unwrap()
}

#[test]
fn completions_know_the_commands_and_dialects() {
    for shell in ["bash", "zsh", "fish"] {
        let script = String::from_utf8(panel(&["completions", shell]).stdout).unwrap();
        assert!(script.contains("replay") && script.contains("chunfung"), "{shell}");
    }
}

#[test]
fn each_command_has_a_page_with_its_flags() {
    let folder = tempfile::tempdir().unwrap();
    let pages = folder.path().join("man/man1");
    assert!(panel(&["man", pages.to_str().unwrap()]).status.success());
    assert!(fs::read_to_string(pages.join("panel.1")).unwrap().contains(r"panel\-run(1)"));
    assert!(fs::read_to_string(pages.join("panel-run.1")).unwrap().contains(r"\-\-baud"));
}

#[test]
fn a_file_in_place_of_the_folder_is_named() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let name = file.path().to_str().unwrap();
    let output = panel(&["man", name]);
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains(name));
}

#[test]
fn help_has_examples_and_only_the_flags_that_matter() {
    let help = |arguments: &[&str]| String::from_utf8(panel(arguments).stdout).unwrap();
    assert!(help(&["--help"]).contains("Examples:\n  panel demo\n"));
    let replay = help(&["replay", "-h"]);
    assert!(replay.contains("Examples:\n  panel replay ") && !replay.contains("para1"), "{replay}");
    assert!(help(&["settings"]).lines().any(|line| line == "fonts=dwin|stone"));
    for command in ["reset", "export"] {
        let text = help(&[command, "--help"]);
        assert!(text.contains("--state") && !text.contains("--size") && !text.contains("--assets"), "{text}");
    }
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().to_str().unwrap();
    assert!(panel(&["reset", "--size", "8x8", "--assets", folder, "--state", folder]).status.success());
}
