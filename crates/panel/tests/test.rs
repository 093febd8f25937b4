//! `panel test`, and what `--strict` and `see` do to `panel replay`.

use std::fs;
use std::path::Path;
use std::process::Command;

use panel_assets::Screenshot;
use serde_json::{Value, json};
use tempfile::TempDir;

const MODULE: &str = "# panel: --dialect zhongxian --size 4x2\n";
const DOT: &str = "AA 51 0002 0001 CC33C33C\n";
const OTHER_DOT: &str = "AA 51 0000 0000 CC33C33C\n";

/// The status, and both streams.
fn panel(folder: &Path, arguments: &str) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_panel"))
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn assert_gives(folder: &TempDir, arguments: &str, status: i32, part: &str) {
    let (got, text) = panel(folder.path(), arguments);
    assert!(got == status && text.contains(part), "status {got}: {text}");
}

fn write(folder: &TempDir, name: &str, content: impl AsRef<[u8]>) {
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

fn pixels(folder: &TempDir, name: &str) -> Vec<u16> {
    Screenshot::load_png(&folder.path().join(name)).unwrap().pixels().to_vec()
}

#[test]
fn a_picture_is_blessed_compared_and_missed() {
    let folder = TempDir::new().unwrap();
    // The handshake's reply needs no `expect`.
    write(&folder, "screens/dot.txt", format!("{MODULE}AA 00 CC33C33C\n{DOT}"));
    assert_gives(&folder, "test screens --out out", 1, "dot.png is missing");
    assert_gives(&folder, "test screens --bless", 0, "wrote");
    assert_eq!(pixels(&folder, "screens/dot.png"), [0, 0, 0, 0, 0, 0, 0xFFFF, 0]);
    assert_gives(&folder, "test screens/dot.txt --out out", 0, "1 passed, 0 failed");
    assert!(!folder.path().join("out/dot.actual.png").exists());

    write(&folder, "screens/dot.txt", format!("{MODULE}{DOT}{OTHER_DOT}"));
    assert_gives(&folder, "test screens --out out", 1, "pixel 0,0 is FFFF, not 0000");
    assert_eq!(pixels(&folder, "out/dot.actual.png"), [0xFFFF, 0, 0, 0, 0, 0, 0xFFFF, 0]);
    assert_eq!(pixels(&folder, "out/dot.diff.png"), [0xF81F, 0, 0, 0, 0, 0, 0x39E7, 0]);
}

#[test]
fn nothing_to_test_and_a_misspelt_directive_are_errors() {
    let folder = TempDir::new().unwrap();
    assert_gives(&folder, "test .", 2, "holds no transcript");
    assert_gives(&folder, "test absent", 2, "cannot read absent");
    write(&folder, "a.txt", format!("{DOT}# pannel: --size 4x2"));
    assert_gives(&folder, "test . --bless", 2, "line 2: this is no directive; write `# panel: --size 4x2`");
}

#[test]
fn no_file_of_a_case_is_written_over() {
    let folder = TempDir::new().unwrap();
    write(&folder, "a.txt", format!("{MODULE}snapshot a.png\n{DOT}"));
    assert_gives(&folder, "test a.txt --junit ./a.txt", 2, "it is a transcript or a picture");
    assert_gives(&folder, "test a.txt --junit a.png", 2, "it is a transcript or a picture");
    assert_gives(&folder, "test a.txt --bless", 2, "two screens are named a.png");
    write(&folder, "a.txt", format!("{MODULE}# frames: 5\n# frames: 1"));
    assert_gives(&folder, "test a.txt", 2, "give it once");
}

#[test]
fn blessing_refuses_a_case_that_fails_otherwise() {
    let folder = TempDir::new().unwrap();
    for (steps, reason) in [
        ("", "no frame came"),
        ("AA 2F CC33C33C", "unexpected diagnostic"),
        ("AA 52 CC33C33C\nsee \"Ready\"", "line 3: see \"Ready\" failed"),
        ("AA 52 CC33C33C\n# frames: 2", "1 frames came, not 2"),
    ] {
        write(&folder, "a.txt", format!("{MODULE}{steps}"));
        assert_gives(&folder, "test a.txt --bless", 1, reason);
        assert!(!folder.path().join("a.png").exists());
    }
    write(&folder, "a.txt", format!("{MODULE}# frames: 0"));
    assert_gives(&folder, "test a.txt --bless", 0, "1 passed");
}

#[test]
fn a_transcript_names_its_module_however_it_was_saved() {
    let folder = TempDir::new().unwrap();
    write(&folder, "screens/my pages/panel.toml", "dialect = \"zhongxian\"\nsize = \"4x2\"\n");
    let text = format!("\u{FEFF}# panel: --assets \"my pages\"\r\n{DOT}");
    write(&folder, "screens/a.txt", &text);
    write(&folder, "screens/B.TXT", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_gives(&folder, "test screens --bless", 0, "2 passed");
    for name in ["screens/a.png", "screens/B.png"] {
        assert_eq!(pixels(&folder, name), [0, 0, 0, 0, 0, 0, 0xFFFF, 0]);
    }
}

#[test]
fn junit_has_each_case_and_namesakes_keep_their_pictures() {
    let folder = TempDir::new().unwrap();
    write(&folder, "good.txt", format!("{MODULE}{DOT}"));
    assert_gives(&folder, "test good.txt --bless", 0, "1 passed");
    write(&folder, "a/menu.txt", format!("{MODULE}{DOT}see \"<b>&\""));
    write(&folder, "b/menu.txt", format!("{MODULE}{OTHER_DOT}"));
    write(&folder, "b/typo.txt", "AA 52 CC33C33C\nwiat 5");
    assert_gives(&folder, "test good.txt a b --junit reports/screens.xml", 2, "1 passed, 3 failed");
    assert_ne!(pixels(&folder, "panel-out/menu.actual.png"), pixels(&folder, "panel-out/2/menu.actual.png"));

    let xml = fs::read_to_string(folder.path().join("reports/screens.xml")).unwrap();
    for part in [
        r#"tests="4" failures="2" errors="1""#,
        r#"classname="a" name="menu""#,
        "see &quot;&lt;b&gt;&amp;&quot;",
    ] {
        assert!(xml.contains(part), "{xml}");
    }
}

#[test]
fn a_replay_fails_on_a_dead_host_and_on_erased_text() {
    let folder = TempDir::new().unwrap();
    write(&folder, "empty.bin", "");
    assert_gives(&folder, "replay empty.bin", 0, "");
    assert_gives(&folder, "replay empty.bin --strict", 1, "none came");

    let bytes = r#"AA 54 0010 0010 "TOO HOT" CC33C33C  AA 52 CC33C33C  AA 54 0008 0020 "OK" CC33C33C"#;
    write(&folder, "a.txt", bytes);
    let report: Value =
        serde_json::from_str(&panel(folder.path(), "replay a.txt --dialect dwin-hmi --json").1).unwrap();
    assert_eq!(report["visible"], json!([{"x": 8, "y": 32, "text": "OK"}]));
    assert_eq!(report["text"][0]["text"], "TOO HOT");
    write(&folder, "a.txt", format!("{bytes}\nsee \"TOO HOT\""));
    assert_gives(&folder, "replay a.txt", 1, "\"OK\" at 8, 32");
}
