//! `panel check`, run as a user runs it.

use std::fs;
use std::process::Command;

/// A TGA file of one red pixel.
const TGA: &[u8] = b"\0\0\x02\0\0\0\0\0\0\0\0\0\x01\0\x01\0\x18\0\0\0\xFF";

/// The exit status, standard output and standard error for a folder of these files.
fn check(files: &[(&str, &[u8])], assets: &str) -> (i32, String, String) {
    let dir = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(dir.path().join(name), bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
    let output = command.current_dir(&dir).args(["check", "--assets", assets]).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn a_sound_folder_is_listed() {
    let toml = b"dialect = 'chunfung'";
    let files = [
        ("3_主.TGA", TGA),
        ("30.bin", b"\xFF\xFF"),
        ("panel.toml", toml),
        ("32.suf", b"x"),
        ("Thumbs.db", b"x"),
    ];
    let (status, out, err) = check(&files, ".");
    let words = out.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(
        words,
        "picture 3 1x1 3_主.TGA library 30 (0x1E) 2 bytes 30.bin 2 assets for chunfung, 0 faults"
    );
    assert_eq!((status, err.lines().count()), (0, 1), "{err}");
    assert!(err.contains("warning: ignoring ./32.suf"), "{err}");
}

#[test]
fn every_fault_gets_one_line() {
    let toml = b"dialect = 'chunfung'\nsize = 'big'\nbuad = 9600";
    let files =
        [("1.tga", TGA), ("01.tga", TGA), ("2.tga", &TGA[..19]), ("256.hzk", b"x"), ("panel.toml", toml)];
    let (status, out, err) = check(&files, ".");
    assert_eq!((status, err.lines().count()), (1, 5), "{err}");
    assert!(out.ends_with("2 assets for chunfung, 5 faults\n"), "{out}");
    for fault in ["01.tga and ./1.tga", "2.tga: the picture is cut", "0 to 255", "line 2: size", "mean baud?"]
    {
        assert!(err.contains(fault), "{err}");
    }
}

#[test]
fn a_table_that_names_a_missing_picture_is_a_fault() {
    let toml = b"dialect = 'chunfung'\ntouch = [{ page = 1, area = [0, 0, 9, 9], target_picture = 2 }]";
    let (status, _, err) = check(&[("1.tga", TGA), ("panel.toml", toml)], ".");
    assert_eq!((status, err.lines().count()), (1, 1), "{err}");
    assert!(err.contains("panel.toml: touch entry 0 (table 1E) names picture 2"), "{err}");
}

#[test]
fn a_missing_folder_is_unusable() {
    let (status, _, err) = check(&[], "absent");
    assert!(status == 2 && err.contains("absent: cannot read the asset folder"), "{err}");
}

#[test]
fn a_levetop_folder_lists_its_definitions_and_what_they_lack() {
    let ini = b"80h #10: 1, 0, 0, 0\n80h #11: 2, 0, 0, 0";
    let toml = b"dialect = 'levetop'\ndefinition-numbers = 'hex'";
    let (status, out, err) = check(&[("1.tga", TGA), ("UartTFT.ini", ini), ("panel.toml", toml)], ".");
    assert!(out.contains("definition 80h #10  pictures, line 1"), "{out}");
    assert_eq!((status, err.lines().count()), (1, 1), "{err}");
    assert!(err.contains("UartTFT.ini: line 2: 80h #11 uses picture 2"), "{err}");

    let (status, _, err) = check(&[("UartTFT.ini", ini)], ".");
    assert!(status == 1 && err.contains("levetop and levetop-framed"), "{err}");
}

#[test]
fn a_bad_definition_is_a_diagnostic_of_replay() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("UartTFT.ini"), "E2h #0A: 1, 2, 3, 0").unwrap();
    fs::write(dir.path().join("idle"), "BA 00 F1 C6").unwrap();
    let replay = |numbers| {
        let words = "replay idle --dialect levetop --assets . --strict --json --set".split(' ');
        let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
        let output = command.current_dir(&dir).args(words).arg(numbers).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap().contains("ini: line 1"))
    };
    assert_eq!(["definition-numbers=decimal", "definition-numbers=hex"].map(replay), [(1, true), (0, false)]);
}

#[test]
fn a_cut_font_of_a_dwin_set_fails_check_and_a_strict_replay() {
    let files: [(&str, &[u8]); 2] = [("T5UIC1.CFG", b"T5C1\x81\0\0\0\0\x44"), ("0T5UIC1.HZK", &[0; 100])];
    let (status, out, err) = check(&files, ".");
    assert!(out.ends_with("1 asset for dwin-t5uic1, 1 fault\n"), "{out}");
    assert_eq!((status, err.lines().count()), (1, 1), "{err}");

    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join(files[1].0), files[1].1).unwrap();
    fs::write(dir.path().join("handshake"), b"\xAA\0\xCC\x33\xC3\x3C").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_panel"));
    command.args(["replay", "handshake", "--dialect", "dwin-t5uic1", "--assets", ".", "--json", "--strict"]);
    let output = command.current_dir(&dir).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stdout).unwrap().contains("0T5UIC1.HZK: the font is cut short"));
}

#[test]
fn a_flood_of_faults_in_one_file_stops_at_a_hundred() {
    let button = |page| format!("[[button]]\npage = {page}\nid = 1\narea = [0, 0, 9, 9]\n");
    let toml = "dialect = 'xinyanfei'\n".to_owned() + &(0..4097).map(button).collect::<String>();
    let (status, _, log) = check(&[("panel.toml", toml.as_bytes())], ".");
    assert_eq!((status, log.lines().count()), (1, 101), "{log}");
    assert!(
        log.lines().next().unwrap().contains("over 4096 widgets") && log.contains("more faults"),
        "{log}"
    );
}

#[test]
fn a_huge_project_file_is_refused_before_it_is_parsed() {
    let toml = format!("a = [{}]", "1,".repeat(3 << 20));
    let (status, _, log) = check(&[("panel.toml", toml.as_bytes())], ".");
    assert!(status == 1 && log.contains("4 MiB"), "{log}");
}
