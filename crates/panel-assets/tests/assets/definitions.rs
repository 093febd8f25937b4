use std::fs;

use image::ImageFormat;
use panel_assets::{Assets, settings};
use panel_core::dialect::{DWIN_HMI, LEVETOP, LEVETOP_FRAMED};
use panel_core::{Key, StorageError};
use tempfile::TempDir;

use crate::support::{folder, record, red, warnings};

const INI: &str = "UartTFT.ini";
const RED: u16 = 0xF800;
const BLUE: u16 = 0x001F;

fn load(dir: &TempDir) -> Assets {
    Assets::open(dir.path(), &LEVETOP).unwrap()
}

fn ini(text: &str) -> TempDir {
    folder(&[(INI, text.as_bytes())])
}

fn words(assets: &mut Assets, opcode: u8, number: u8) -> Option<Vec<u16>> {
    let bytes = record(assets, Key::Definition { opcode, number }).ok()?;
    Some(bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect())
}

fn faults(dir: &TempDir) -> Vec<String> {
    Assets::check(dir.path(), &LEVETOP).unwrap().faults.iter().map(ToString::to_string).collect()
}

fn assert_each_has(messages: &[String], parts: &[&str]) {
    let all = messages.iter().zip(parts).all(|(message, part)| message.contains(part));
    assert!(all && messages.len() == parts.len(), "{messages:#?} should have {parts:#?}");
}

#[test]
fn both_revisions_and_short_lists_become_the_same_words() {
    let cases: &[(u8, &str, &[u16])] = &[
        (0x80, "P1, PNG0, 2, 3, 0x10, 1, 5, 6,", &[1, 0, 2, 3, 16, 1, 5, 6]),
        (0x81, "10, 30, 40, 0, p7, 08", &[10, 30, 40, 0, 7, 8]),
        (0x88, "5, 6, 7, GIF2", &[1, 5, 6, 7, 2, 0]),
        (0x88, "5, 6, 7, gif2, 1", &[1, 5, 6, 7, 2, 1]),
        (0x88, "0, 5, 6, 7, 2, 1", &[0, 5, 6, 7, 2, 1]),
        (0x90, "PT3, 1, 2, 1, 0xE0, 3, 0", &[3, 1, 2, 1, RED, BLUE, 0]),
        (0x90, "3, 1, 2, 1, 0xFF, 0x0000FF, 0", &[3, 1, 2, 1, 0xFFFF, BLUE, 0]),
        (0x9A, "80h, 1, 0x80, 10, 80H, 0x10, e8, 2, 128, 3", &[128, 1, 128, 10, 128, 16, 0xE8, 2, 128, 3]),
        (0x9A, "80h #01, 80, 2", &[128, 1, 128, 2]),
        (0xA0, "1, 0, 2, 3", &[1, 0, 2, 3]),
        (0xB0, "1, 2, 3, 4, 0xFF0000, 1, 9, 50, 0xFF", &[1, 2, 3, 4, RED, 1, 0x80, 9, 50, BLUE]),
        (0xB0, "1, 2, 3, 4, 0xFF0000, 1, 8Ah, 9, 50, 0xFF", &[1, 2, 3, 4, RED, 1, 0x8A, 9, 50, BLUE]),
        (0xB1, "1, 2, 3, 4, 5, #FF0000, 255, 9", &[1, 2, 3, 4, 5, RED, BLUE, 0x80, 9]),
        (0xC1, "F02, 5, 6, 0xFF0000, 0, 1, 2, 1, 0", &[2, 5, 6, 0, RED, 0, 1, 2, 1, 0, 0]),
        (0xC1, "2, 5, 6, 99, 0xFF0000, 0, 1, 2, 1, 0", &[2, 5, 6, 99, RED, 0, 1, 2, 1, 0, 0]),
        (0xC9, "0x80, 1", &[0x80, 1, 255, 255, 255, 255, 255, 255]),
        (0xE9, "1, 2, 3, 4, 0xFF8000 0x0000FF, 2", &[1, 2, 3, 4, 0xFC00, BLUE, 2]),
        (0xF5, "1, 2, 3, 4, 5, 6, 0, 0xFF", &[1, 2, 3, 4, 5, 6, 0, BLUE, 1]),
    ];
    for &(opcode, values, expected) in cases {
        let dir = ini(&format!("{opcode:X}h #00: {values}"));
        assert_eq!(
            words(&mut load(&dir), opcode, 0).as_deref(),
            Some(expected),
            "{values}: {:?}",
            warnings()
        );
    }
}

#[test]
fn the_file_reads_the_same_however_it_was_typed_and_saved() {
    for line in [
        "E2h #12: 64, 65, 20, 0xFF0000 // 圆, 1",
        "\te2H\t#12:\t64,\t65,\t20,\t0Xff0000,\t",
        "0xE2#012:64,65,20,ff0000h; ",
        "E2h #12 64, 65, 20, 16711680 ; red",
        "E2 12 : 64 , 0x41 , 20 , 0xFF0000,,,",
        "Ｅ２ｈ　＃１２：６４，６５、２０，０ｘＦＦ００００　／／圆",
    ] {
        let text = format!(
            "// 界面\r\n[INFO]\r\nWidth=800\r\n\r\n[ UserCmd ] // 指令\r\n; note\r\n{line}\r\n[END]\r\nx"
        );
        let marked = format!("\u{FEFF}{text}");
        let files: [Vec<u8>; 5] = [
            text.replace("\r\n", "\n").into(),
            encoding_rs::GBK.encode(&text).0.into(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.into(),
        ];
        for (file, name) in files.iter().zip([INI, "UARTTFT.INI", "uarttft.ini", "out/UartTFT.ini", INI]) {
            let found = words(&mut load(&folder(&[(name, file)])), 0xE2, 12);
            assert_eq!((found, warnings()), (Some(vec![64, 65, 20, RED]), vec![]), "{line}");
        }
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_load() {
    for (line, message) in [
        ("E2h #01: 1, 2, 3", "E2h #01 has 3 values; write X, Y, R, Color"),
        ("E2h #01: 1, -2, 3, 0", "Y cannot be \"-2\"; write 0 to 65535 (the fields are X, Y, R, Color)"),
        ("E2h #01: 1, , 3, 0", "Y cannot be \"\""),
        ("E2h #01: 65536, 2, 3, 0", "X cannot be"),
        ("E2h #01: 1, 2, 3, 0x1000000", "Color cannot be"),
        ("D8h #01: 1, 2, 4, 1, 0", "Dir cannot be \"4\"; write 0 to 3"),
        ("82h #01: 1, 2, 3, 33", "Tr cannot be"),
        ("80h #01: GIF1, 0, 0, 0", "P cannot be"),
        ("80h #01: 1, 0, 0, 0, 2", "1 to 16 of (P, PNG, X, Y)"),
        ("9Ah #01: 0x80", "has 1 value; write 0 to 8 of (CM, NU)"),
        ("9Ah #01: 0x80, 256", "NU cannot be"),
        ("88h #128: 1, 2, 3, GIF0", "no higher than 88h #127"),
        ("E2h #0A: 1, 2, 3, 0", "definition-numbers=hex"),
        ("E2h #256: 1, 2, 3, 0", "#00 to #255"),
        ("E2h #00: 9, 9, 9, 0", "E2h #00 is also on line 1"),
        ("91h #01: 1", "not published"),
        ("A1h #01: 1", "uses the definitions of A0h"),
        ("70h #01: 1", "no command that takes a definition"),
        ("80 1, 0, 0, 0", "is no definition"),
    ] {
        let mut assets = load(&ini(&format!("E2h #00: 1, 2, 3, 0\n{line}\nE1h #00: 4, 5, 6, 0")));
        let logged = warnings();
        assert_each_has(&logged, &[message]);
        assert!(logged[0].contains("UartTFT.ini: line 2: ") && assets.definition_faults().len() == 1);
        assert_eq!(words(&mut assets, 0xE2, 0).unwrap(), [1, 2, 3, 0]);
        assert_eq!(words(&mut assets, 0xE1, 0).unwrap(), [4, 5, 6, 0]);
    }
}

#[test]
fn mangled_lines_never_panic_or_flood_the_log() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    for number in 0..5000 {
        let mut line: Vec<char> = format!("A0h #{}: P1, 0, 2, 3, 80h, #01", number % 256).chars().collect();
        let place = random.usize(..line.len());
        line[place] = random.choice("温é#:,; -hx9".chars().collect::<Vec<_>>()).unwrap();
        text.extend(line.into_iter().chain(['\n']));
    }
    load(&ini(&text));
    let logged = warnings();
    assert!(logged.len() == 101 && logged[100].contains("more lines are bad"));
}

#[test]
fn only_the_user_section_counts() {
    let dir = ini("[OLD]\nE1h #01: 1, 2, 3, 0\n[USERCMD]\nE1h #02: 1, 2, 3, 0");
    assert_eq!([1, 2].map(|number| words(&mut load(&dir), 0xE1, number).is_some()), [false, true]);
    assert!(Assets::check(dir.path(), &LEVETOP).unwrap().ignored[0].to_string().contains("line 2"));
    assert_each_has(&faults(&ini("[USER]\nE1h #01: 1, 2, 3, 0")), &["no [USERCMD] section"]);
}

#[test]
fn numbers_are_hex_if_the_project_or_a_flag_says_so() {
    let dir = folder(&[(INI, b"9Ah #10: 80h, #11, 80h, 11"), ("panel.toml", b"definition-numbers = 'hex'")]);
    assert_eq!(words(&mut load(&dir), 0x9A, 16).unwrap(), [0x80, 17, 0x80, 11]);
    let flags = settings::parse(["definition-numbers=decimal"]).unwrap();
    let mut assets = Assets::open_with(dir.path(), &LEVETOP, &flags).unwrap();
    assert_eq!(words(&mut assets, 0x9A, 10).unwrap(), [0x80, 11, 0x80, 11]);
}

#[test]
fn edits_and_new_fonts_are_picked_up() {
    let text = "C0h #00: 1, 0, 0, 0, 0, 1, 1, 0, 0\nE1h #00: 1, 2, 3, 0\nbad";
    let dir = ini(text);
    let caption = Key::Definition { opcode: 0xC0, number: 0 };
    let mut assets = load(&dir);
    assert_eq!((words(&mut assets, 0xE1, 0).unwrap()[2], assets.rescan(), warnings().len()), (3, vec![], 1));
    fs::write(dir.path().join(INI), text.replace("2, 3", "2, 30")).unwrap();
    assert_eq!(assets.rescan(), [Key::Definition { opcode: 0xE1, number: 0 }]);
    assert_eq!(words(&mut assets, 0xE1, 0).unwrap()[2], 30);
    for (length, height) in [(0x41400, 16), (8178 * 72, 24), (8836 * 128, 32), (1000, 0)] {
        fs::write(dir.path().join("1.bin"), vec![0; length]).unwrap();
        assert_eq!(assets.rescan(), [Key::Library(1), caption]);
        assert_eq!(words(&mut assets, 0xC0, 0).unwrap()[10], height);
    }
    fs::remove_file(dir.path().join(INI)).unwrap();
    assert_eq!((assets.rescan().len(), record(&mut assets, caption)), (2, Err(StorageError::Missing)));
}

#[test]
fn check_follows_what_definitions_name() {
    let text = "80h #00: 0, 0, 0, 0, 7, 0, 0, 0, 7, 0, 9, 9\n\
                88h #00: 1, 0, 0, GIF0\n\
                9Ah #00: 80h, 0, 9Ah, 1, FFh, 9, 0, 0, BAh, 5, 88h, 128\n\
                9Ah #01: 9Ah, 2, 80h, 3\n\
                9Ah #02: 9Ah, 1\n\
                A0h #00: 0, 0, 0, 0, A0h, 0, A1h, 0, B8h, 0x82, 70h, 0\n\
                B0h #00: 0, 0, 0, 5, 0, 0, 9, 50, 0\n\
                B0h #01: 0, 0, 0, 5, 0, 1, 9, 50, 0\n\
                A2h #00: 0, 0, 5, 5";
    let dir = folder(&[(INI, text.as_bytes()), ("0.png", &red(ImageFormat::Png))]);
    let expected = [
        "line 1: 80h #00 uses picture 7",
        "line 2: 88h #00 uses GIF 0",
        "line 4: 9Ah #01 calls itself",
        "line 4: 9Ah #01 uses 80h #03, which is not defined",
        "line 5: 9Ah #02 calls itself",
        "line 6: A0h #00 runs 70h",
        "line 6: A0h #00 uses sound 2",
        "line 8: B0h #01 uses 80h #09",
        "line 9: A2h #00 is not a command of levetop",
    ];
    assert_each_has(&faults(&dir), &expected);
    assert_eq!(Assets::check(dir.path(), &LEVETOP_FRAMED).unwrap().faults.len(), 8);
}

/// Half a second at 8000 Hz, after a chunk of odd length.
fn wav(encoding: u8) -> Vec<u8> {
    let format = [encoding, 0, 1, 0, 0x40, 0x1F, 0, 0, 0x40, 0x1F, 0, 0, 1, 0, 8, 0];
    [&b"RIFF\xCE\x0F\0\0WAVEfmt \x10\0\0\0"[..], &format, b"LIST\x01\0\0\0x\0data\xA0\x0F\0\0", &[128; 4000]]
        .concat()
}

#[test]
fn sounds_are_served_and_checked() {
    let good = wav(1);
    let files: [(&str, &[u8]); 5] = [
        ("01_铃.WAV", &good),
        ("2.wav", &wav(2)),
        ("3.wav", &good[..99]),
        ("4.wav", b"ID3"),
        ("128.wav", &good),
    ];
    let dir = folder(&files);
    assert_eq!(record(&mut load(&dir), Key::Sound(1)).unwrap(), good);
    assert_each_has(&faults(&dir), &["0 to 127", "format 2", "cut short", "not a WAV"]);
    let items = Assets::check(dir.path(), &LEVETOP).unwrap().items;
    assert_eq!(items[0].summary.as_deref(), Some("0.5 s, 8000 Hz, 1x8 bits"));
}

#[test]
fn files_that_cannot_be_used_say_why() {
    Assets::open(ini("").path(), &DWIN_HMI).unwrap();
    assert_each_has(&warnings(), &["levetop and levetop-framed"]);
    let dir = folder(&[("UartTFT_Flash.bin", b"x")]);
    assert_each_has(&faults(&dir), &["cannot be loaded"]);
    fs::write(dir.path().join(INI), "").unwrap();
    load(&dir).rescan();
    assert_each_has(&[warnings(), faults(&dir)].concat(), &["cannot be loaded"]);
}
