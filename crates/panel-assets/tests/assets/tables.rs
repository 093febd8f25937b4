//! Expected bytes are those of tables 4-1 to 4-5 in chunfung's manual.

use std::fs;

use image::ImageFormat;
use panel_assets::{Assets, Project};
use panel_core::dialect::{BRILLIANT, CHUNFUNG};
use panel_core::{Key, StorageError};

use crate::support::*;

fn compile(toml: &str, key: Key) -> Vec<u8> {
    let dir = folder(&[("panel.toml", toml.as_bytes())]);
    assert_eq!(Project::check(dir.path()).1, []);
    record(&mut open(&dir), key).unwrap()
}

fn words(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn slot(bytes: &[u8]) -> Vec<u8> {
    [bytes, &vec![0; 128 - bytes.len()]].concat()
}

/// The faults of a folder with picture 0 and one more file.
fn faults(name: &str, bytes: &[u8]) -> Vec<String> {
    let dir = folder(&[("0.png", &red(ImageFormat::Png)), (name, bytes)]);
    Assets::check(dir.path(), &CHUNFUNG).unwrap().faults.iter().map(ToString::to_string).collect()
}

#[test]
fn touch_areas_keys_and_icons_are_words() {
    let toml = "key_codes = [0x31, 9]
        touch = [{ page = 1, area = [10, 20, 40, 30], target_picture = 2, pressed-picture = 3, code = 0x1234 },
                 { page = 300, area = [0, 0, 1, 1], command = 5 }]
        key = [{ page = 1, key = 7, target_picture = 2 },
               { page = 1, key = 8, source_picture = 4, source = [1, 2, 3, 4], at = [5, 6], code = 9 }]
        [icon]\nid = 1\npicture = 2\narea = [32, 0, 32, 32]";
    let touch = [1, 10, 20, 49, 49, 2, 3, 0x1234, 300, 0, 0, 0, 0, 0xFFFF, 0xFFFF, 0xF005];
    assert_eq!(compile(toml, Key::Library(0x1E)), words(&touch));
    let keys = [1, 7, 2, 0, 0, 0, 0, 0, 0, 0, 0xFFFF, 1, 8, 0xFE01, 4, 1, 2, 3, 5, 5, 6, 9];
    assert_eq!(compile(toml, Key::Library(0x1B)), words(&keys));
    assert_eq!(compile(toml, Key::Library(0x1D)), [vec![0xFF; 10], words(&[2, 32, 0, 63, 31])].concat());
    assert_eq!(compile(toml, Key::KeyCodes), [vec![0x31, 9], (2..64).collect()].concat());
}

#[test]
fn commands_and_groups_are_slots() {
    let toml = r#"
        command = [{ id = 2, batch = [{ command = 0, delay = 500 }, { command = 258, delay = 1 }] },
                   { id = 0, bytes = '0xAA, 64 0010 "a温"' }]
        group = [{ id = 1, steps = [{ bytes = "62", delay = 200 }, { bytes = "AA 40 01 CC33C33C" }] }]"#;
    let commands = [slot(b"\x07\xAA\x64\x00\x10a\xCE\xC2"), slot(&[]), slot(&[0, 1, 0, 0, 5, 1, 1, 2, 1])];
    assert_eq!(compile(toml, Key::Library(0x1A)), commands.concat());
    let groups = [vec![0; 8192], slot(&[25, 1, 0x62]), slot(&[0, 2, 0x40, 1]), vec![0; 62 * 128]];
    assert_eq!(compile(toml, Key::Library(0x1C)), groups.concat());
}

#[test]
fn a_wrong_entry_is_an_error_with_its_line() {
    for (line, remedy) in [
        ("touch = 3", "list of tables"),
        ("touch = [3]", "is a table"),
        ("touch = [{ area = [0, 0, 1, 1] }]", "has no page"),
        ("touch = [{ page = 0, area = [0, 0, 0, 1] }]", "at least 1 by 1"),
        ("touch = [{ page = 0, area = [65535, 0, 2, 1] }]", "ending by 65535"),
        ("key = [{ page = 0, key = 1, code = 1, command = 1 }]", "remove one"),
        ("key = [{ page = 0, key = 256 }]", "from 0 to 255"),
        ("command = [{ id = 1024, bytes = '62' }]", "from 0 to 1023"),
        ("command = [{ id = 1, bytes = '62' }, { id = 1, bytes = '62' }]", "renumber one"),
        ("command = [{ id = 1, bytes = '6' }]", "pairs of hex digits"),
        ("command = [{ id = 1, bytes = '62 \"a' }]", "pairs of hex digits"),
        (&format!("command = [{{ id = 1, bytes = '{}' }}]", "00".repeat(128)), "127 fit"),
        ("group = [{ id = 0, steps = [{ bytes = '62', delay = 2041 }] }]", "from 0 to 2040"),
        ("key_codes = [256]", "from 0 to 255"),
    ] {
        let dir = folder(&[("panel.toml", format!("# a\n{line}").as_bytes())]);
        let message = Project::read(dir.path()).unwrap_err().to_string();
        assert!(message.contains("line 2: ") && message.contains(remedy), "{message}");
    }
}

#[test]
fn an_edit_is_picked_up_unless_it_is_faulty() {
    let icons = Key::Library(0x1D);
    let dir = folder(&[("panel.toml", b"icon = [{ id = 0, picture = 1, area = [0, 0, 1, 1] }]")]);
    let mut assets = open(&dir);
    let path = dir.path().join("panel.toml");
    assert_eq!(record(&mut assets, icons), Ok(words(&[1, 0, 0, 0, 0])));
    fs::write(&path, "icon = [{ id = 0, picture = 22, area = [0, 0, 1, 1] }]").unwrap();
    assert_eq!(assets.rescan(), [icons]);
    fs::write(&path, "icon = [{").unwrap();
    assert_eq!((assets.rescan(), assets.rescan(), warnings().len()), (vec![], vec![], 1));
    assert_eq!(record(&mut assets, icons), Ok(words(&[22, 0, 0, 0, 0])));
    fs::remove_file(&path).unwrap();
    assert_eq!((assets.rescan(), record(&mut assets, icons)), (vec![icons], Err(StorageError::Missing)));
}

#[test]
fn a_library_with_the_same_number_is_a_clash() {
    let toml = b"icon = [{ id = 0, picture = 1, area = [0, 0, 1, 1] }]";
    let dir = folder(&[("panel.toml", toml), ("29.bin", b"x")]);
    assert_eq!(record(&mut open(&dir), Key::Library(0x1D)), Ok(words(&[1, 0, 0, 0, 0])));
    let [warning]: [String; 1] = warnings().try_into().unwrap();
    assert!(warning.contains("panel.toml and ") && warning.contains("29.bin are each"), "{warning}");
}

#[test]
fn each_broken_reference_is_one_fault() {
    let touch = words(&[0, 0, 0, 9, 9, 7, 0xFFFF, 1]);
    let cases: [(&str, &[u8], &str); 13] = [
        ("30.bin", &touch.repeat(2), "touch entry 0 (table 1E) names picture 7"),
        ("30.bin", &touch[..15], "is cut short"),
        ("27.bin", &words(&[0, 1, 0xFE00, 8, 0, 0, 1, 1, 0, 0, 1]), "names picture 8"),
        ("29.bin", &words(&[9, 0, 0, 1, 1]), "names picture 9"),
        ("panel.toml", b"slider = [{ page = 4, id = 1, area = [0, 0, 50, 9] }]", "names picture 4"),
        ("26.bin", &[2, 0x40], "is cut short"),
        ("26.bin", &slot(&[128]), "claims 128 bytes"),
        ("28.bin", &slot(&[1, 127]), "claims 127 bytes"),
        ("28.bin", &slot(&[0, 2, 0x9A, 16]), "starts group 16"),
        ("panel.toml", b"key = [{ page = 0, key = 1, command = 3 }]", "command 3, which is past the end"),
        ("panel.toml", b"command = [{ id = 1, batch = [{ command = 1 }] }]", "names itself"),
        ("panel.toml", b"command = [{ id = 1, batch = [{ command = 0 }] }]", "which is empty"),
        ("26.bin", &[slot(&[1, 0x62]), slot(&[0, 1]), slot(&[0, 1, 0, 1])].concat(), "do not nest"),
    ];
    for (name, bytes, expected) in cases {
        let faults = faults(name, bytes);
        assert!(faults.len() == 1 && faults[0].contains(expected), "{expected}: {faults:?}");
    }
    let pair =
        b"group = [{ id = 0, steps = [{ bytes = '9A 01' }] }, { id = 1, steps = [{ bytes = '9A 00' }] }]";
    assert_eq!(faults("panel.toml", pair), [""; 0], "groups that start each other loop, with pauses");
}

#[test]
fn padding_fonts_and_groups_that_stop_are_no_faults() {
    for name in ["26.bin", "27.bin", "28.bin", "29.bin", "30.bin"] {
        for byte in [0x00, 0xFF] {
            assert_eq!(faults(name, &vec![byte; 128 << 10]), [""; 0], "{name}");
        }
    }
    assert_eq!(faults("28.bin", &[slot(&[0, 1, 0x62]), slot(&[0, 2, 0x9A, 0xFF])].concat()), [""; 0]);
    assert_eq!(faults("28.bin", &[1, 2, 0x9A, 0xE0]), [""; 0]);
    assert_eq!(faults("26.bin", &[2, 0x40, 0]), [""; 0]);
    assert_eq!(faults("26.hzk", b"\x80glyphs"), [""; 0]);
    assert_eq!(Assets::check(folder(&[("30.bin", b"ab")]).path(), &BRILLIANT).unwrap().faults, []);
}
