//! Files become the right steps, however they were saved.

use std::io::{self, Read};

use panel_core::{Point, Touch};
use panel_replay::{Action, Format, Pattern, ReadError, Step, Steps};

const TEXT: &str = "# 温度 \"\nAA 54 \"#1 温度\" # \"x\n\ncc33c33c\nwait 5\n";
const SENT: &[u8] = b"\xAA\x54#1 \xCE\xC2\xB6\xC8\xCC\x33\xC3\x3C";

fn steps(file: &[u8]) -> Result<Vec<Step>, ReadError> {
    Steps::detect(file)?.collect()
}

fn sent(file: &[u8]) -> Vec<u8> {
    let bytes = |step: Step| if let Action::Send(bytes) = step.action { bytes } else { Vec::new() };
    steps(file).unwrap().into_iter().flat_map(bytes).collect()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_verb_is_read() {
    let file = b"wait 250\nPress 100 50\nmove 1, 2\nrelease\nkey 5 down\nkey 5 UP # x\n0xAA,0x00 restart\n\
                 expect AA..\"K\" 3c\nsnapshot \"a b.png\"";
    let expected = [
        (1, Action::Wait(250)),
        (2, Action::Touch(Touch::Press(Point::new(100, 50)))),
        (3, Action::Touch(Touch::Move(Point::new(1, 2)))),
        (4, Action::Touch(Touch::Release)),
        (5, Action::Key { number: 5, down: true }),
        (6, Action::Key { number: 5, down: false }),
        (7, Action::Send(vec![0xAA, 0x00])),
        (7, Action::Restart),
        (8, Action::Expect(Pattern(vec![Some(0xAA), None, Some(0x4B), Some(0x3C)]))),
        (9, Action::Snapshot("a b.png".into())),
    ];
    assert_eq!(steps(file).unwrap(), expected.map(|(line, action)| Step { line, action }));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    assert_eq!(sent(TEXT.as_bytes()), SENT);
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let plain = TEXT.replace('\n', line_end);
        let marked = format!("\u{FEFF}{plain}");
        let mut files = vec![encoding_rs::GBK.encode(&plain).0.into_owned()];
        for text in [&plain, &marked] {
            files.extend([
                text.clone().into_bytes(),
                utf16(text, u16::to_le_bytes),
                utf16(text, u16::to_be_bytes),
            ]);
        }
        for file in files {
            assert_eq!(steps(&file).unwrap(), steps(TEXT.as_bytes()).unwrap(), "{file:02X?}");
        }
    }
}

#[test]
fn gbk_is_recognised_late_in_a_file_and_where_it_resembles_utf8() {
    let late = [b"\n".repeat(100_000).as_slice(), b"\"\xCE\xC2\xB6\xC8\""].concat();
    assert_eq!(sent(&late), b"\xCE\xC2\xB6\xC8");
    assert_eq!(sent(b"# \xCE\xC2\n\"\xC4\xA3\xCA\xBD\""), b"\xC4\xA3\xCA\xBD");
    assert_eq!(sent("\"°\"".as_bytes()), b"\xA1\xE3");
}

#[test]
fn raw_files_stay_raw_even_if_they_resemble_text() {
    for file in [
        b"\xAA\x52\xCC\x33\xC3\x3C".as_slice(),
        b"\xAA\x52",
        b"#\xAA\x52\xCC\x33\xC3\x3C",
        b"\xFF\xFE\xAA\x52\xCC\x33\xC3\x3C",
        b"boot v1.2 ok\r\n\xAA\x52\xCC\x33\xC3\x3C",
        b"\xAA\x54\0\0\0\0AA 52 CC 33 C3 3C\xCC\x33\xC3\x3C",
        b"\x80\x00\x1B\x98",
        b"",
    ] {
        assert_eq!(sent(file), file);
    }
    let forced = Steps::with_format(b"AA".as_slice(), Format::Raw).unwrap().next().unwrap().unwrap();
    assert_eq!(forced.action, Action::Send(b"AA".to_vec()));
}

#[test]
fn damaged_text_is_refused_with_its_line_and_a_remedy() {
    for (file, line, remedy) in [
        (b"AA 52\nCC 3 C3".as_slice(), 2, "two for each byte"),
        (b"AA 5O CC 33 C3 3C", 1, "neither hex nor a verb"),
        (b"AA 52 CC 33 C3 3C\r\n\0\0\0", 2, "is not text"),
        (b"AA 52 CC 33 C3 3C\n\xAA\x52\xCC\x33\xC3\x3C", 2, "neither hex nor a verb"),
        (b"\xCE\xC2\xB6\xC8\nAA52CC33C33C", 1, "\"温度\" is neither"),
        (b"\n\"open\nAA", 2, "no closing quote"),
        ("\"😀\"".as_bytes(), 1, "U+1F600"),
        (b"wait\n10", 1, "wait MILLISECONDS"),
        (b"wait 1.5", 1, "wait MILLISECONDS"),
        (b"wait 10 20", 1, "wait MILLISECONDS"),
        (b"press 1\n", 1, "press X Y"),
        (b"key 256 down", 1, "0 to 255"),
        (b"expect\n", 1, "whole reply"),
        (b"expect AA .", 1, "whole reply"),
        (b"snapshot notes.txt", 1, "NAME.png"),
    ] {
        let message = steps(file).unwrap_err().to_string();
        assert!(message.starts_with(&format!("line {line}: ")) && message.contains(remedy), "{message}");
    }
}

#[test]
fn a_line_without_end_is_read_in_pieces() {
    let endless = b"AA".chain(io::repeat(b'5'));
    let pieces: Vec<_> = Steps::detect(endless).unwrap().take(100).map(|step| step.unwrap().action).collect();
    assert!(matches!(&pieces[99], Action::Send(bytes) if bytes.iter().all(|&byte| byte == 0x55)));
}
