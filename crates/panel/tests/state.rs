//! `panel import`, `export` and `reset`, and what a user is told about a state folder.

use std::fs;

use panel_assets::{Screenshot, State};
use panel_core::{Key, PictureId, Size, Storage};
use tempfile::{TempDir, tempdir};

const PICTURE: Key = Key::Picture(PictureId::main(12));

/// Runs a command on the folder `state`, checks its exit status, and returns its output and messages.
fn panel(folder: &TempDir, words: &str, status: i32) -> (String, String) {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_panel"));
    command.args(words.split(' ')).args(["--dialect", "chunfung", "--state", "state"]).current_dir(folder);
    let output = command.output().unwrap();
    let [replies, messages] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert_eq!(output.status.code(), Some(status), "{words}: {messages}");
    (replies, messages)
}

fn picture() -> Screenshot {
    Screenshot::from_pixels(Size::new(3, 2), vec![0, 0xF800, 0x07E0, 0x001F, 0x1234, 0xFFFF])
}

fn imported() -> TempDir {
    let folder = tempdir().unwrap();
    picture().save_png(&folder.path().join("012_主页.PNG")).unwrap();
    fs::write(folder.path().join("song.HZK"), "glyphs").unwrap();
    panel(&folder, "import 012_主页.PNG", 0);
    panel(&folder, "import song.HZK --number 37", 0);
    folder
}

fn open(folder: &TempDir) -> State {
    State::open(&folder.path().join("state")).unwrap()
}

#[test]
fn what_was_imported_is_exported_as_an_asset_folder() {
    let folder = imported();
    panel(&folder, "export out", 0);
    assert_eq!(Screenshot::load_png(&folder.path().join("out/12.png")).unwrap(), picture());
    assert_eq!(fs::read(folder.path().join("out/37.bin")).unwrap(), b"glyphs");
    panel(&folder, "check --assets out", 0);
    assert!(panel(&folder, "export out", 2).1.contains("not an empty folder"));
}

#[test]
fn a_file_that_cannot_be_imported_gets_one_message_and_changes_nothing() {
    let folder = imported();
    for name in ["12.bmp", "256.bin", "1.txt", "1.ttf"] {
        fs::write(folder.path().join(name), "junk").unwrap();
    }
    for files in ["12.bmp", "256.bin", "1.txt", "1.ttf", "9.bin", "song.HZK", "012_主页.PNG 12.bmp"] {
        let (_, message) = panel(&folder, &format!("import {files}"), 2);
        assert!(message.lines().count() == 1 && files.split(' ').all(|it| message.contains(it)), "{message}");
    }
    assert_eq!(open(&folder).keys(), [PICTURE, Key::Library(37)]);
}

#[test]
fn reset_forgets_only_the_settings_unless_told_otherwise() {
    let folder = imported();
    open(&folder).insert(Key::Settings, &[0, 0x80, 0x25, 0, 0]).unwrap();
    open(&folder).write_user(0..0, 0, &[7]).unwrap();
    for (words, keys, byte) in [("reset", &[PICTURE, Key::Library(37)][..], 7), ("reset --all", &[], 0xFF)] {
        panel(&folder, words, 0);
        let mut state = open(&folder);
        let mut found = [0];
        state.read_user(0, &mut found).unwrap();
        assert_eq!((state.keys().as_slice(), found), (keys, [byte]));
    }
}

#[test]
fn a_second_process_is_refused() {
    let folder = imported();
    let _first = open(&folder);
    for words in ["reset", "export out", "import 012_主页.PNG", "run --backend none --pty lcd"] {
        assert!(panel(&folder, words, 2).1.contains("in use by another panel"));
    }
}

#[test]
fn a_damaged_record_is_reported_once_and_the_rest_is_exported() {
    let folder = imported();
    fs::write(folder.path().join("state/0100000c.rec"), "junk").unwrap();
    assert!(panel(&folder, "export out", 2).1.contains("0100000c.rec.damaged-1"));
    assert!(folder.path().join("out/37.bin").exists());
    assert!(!panel(&folder, "export again", 0).1.contains("damaged"));
}

#[test]
fn writes_that_fail_get_no_ok_and_one_warning() {
    let folder = imported();
    fs::create_dir(folder.path().join("state/record.new")).unwrap();
    fs::write(folder.path().join("host.txt"), "AA E2 05 CC 33 C3 3C\n".repeat(3) + "AA 00 CC 33 C3 3C")
        .unwrap();
    let (replies, messages) = panel(&folder, "replay host.txt", 0);
    assert!(replies.starts_with("AA 00") && replies.lines().count() == 1, "{replies}");
    assert_eq!(messages.matches("state folder").count(), 1, "{messages}");
}

#[test]
fn a_limit_on_file_size_is_a_full_disk() {
    let folder = imported();
    fs::write(folder.path().join("host.txt"), "AA E2 0C CC 33 C3 3C").unwrap();
    let script = r#"ulimit -f 8 && exec "$0" replay host.txt --dialect chunfung --state state"#;
    let mut shell = std::process::Command::new("sh");
    let output =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_panel")]).current_dir(&folder).output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(0), 0));
    assert!(String::from_utf8(output.stderr).unwrap().contains("make room"));
    assert_eq!(open(&folder).length(PICTURE), Ok(8 + 3 * 2 * 2), "the old picture stays");
}
