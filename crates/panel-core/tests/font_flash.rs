//! Fonts that are too long for a transcript: which record each glyph comes from.

mod support;

use panel_core::dialect::{BRILLIANT, CHUNFUNG, DWIN_HMI, Dialect};
use panel_core::op::{Code, Encoding, Font, Text};
use panel_core::{Key, Point};
use support::{Bench, Flash};

const SMALL: usize = 128 << 10;
const LARGE: usize = 1 << 20;
const WITH_SLOTS: [&Dialect; 2] = [&CHUNFUNG, &DWIN_HMI];

/// Libraries that are each one byte over and over, so that any row of a glyph shows its source.
fn bench(dialect: &'static Dialect, libraries: &[(u8, u8, usize)]) -> Bench {
    let add = |flash: Flash, &(number, byte, length): &(u8, u8, usize)| {
        flash.with(Key::Library(number), &vec![byte; length])
    };
    Bench::new(dialect, libraries.iter().fold(Flash::default(), add))
}

fn upload(bench: &mut Bench, library: u8, byte: u8, length: usize) {
    bench.send(&format!("F2 F22F5AA5 {library:02X}"));
    bench.panel.receive_all(&vec![byte; length], bench.now);
    bench.wait(1000);
    assert_eq!(bench.replies(), b"One Text_Lib Saved OK !");
}

/// The first eight pixels of row `y`.
fn row(bench: &mut Bench, y: i32) -> u8 {
    (0..8).fold(0, |bits, x| bits << 1 | u8::from(bench.pixel(x, y) == 0xF800))
}

/// The top row of a glyph that `98` draws with this library, mode and size. Built-in ones have no ink there.
fn top(bench: &mut Bench, font: &str, code: &str) -> u8 {
    bench.send(&format!("98 0000 0000 {font} F800 0000 {code}"));
    assert_eq!(bench.faults(), []);
    row(bench, 0)
}

/// At 64×64 these are the first glyphs of the first four megabytes.
const MEGABYTES: [&str; 4] = ["A1A1", "B6EB", "CCD7", "E2C3"];

#[test]
fn a_font_goes_on_through_every_full_slot() {
    for dialect in WITH_SLOTS {
        let mut bench = bench(dialect, &[(0x25, 1, LARGE), (0x26, 2, 2 * LARGE), (0x28, 3, 512)]);
        assert_eq!(MEGABYTES.map(|code| top(&mut bench, "25 C1 07", code)), [1, 2, 2, 3]);
    }
}

#[test]
fn a_font_that_ends_early_does_not_go_on_in_the_next() {
    let mut bench = bench(&CHUNFUNG, &[(0x25, 1, LARGE - 512), (0x26, 0xA5, LARGE)]);
    assert_eq!(top(&mut bench, "25 C1 07", MEGABYTES[1]), 0);
}

/// 12×24 glyphs take 48 bytes, so number 2,730 has 16 rows in one slot and 8 in the next.
#[test]
fn a_glyph_may_lie_across_two_slots() {
    let mut bench = bench(&CHUNFUNG, &[(0x02, 1, SMALL), (0x03, 2, 16)]);
    top(&mut bench, "02 C5 03", "0AAA");
    assert_eq!([15, 16, 23].map(|y| row(&mut bench, y)), [1, 2, 2]);
}

#[test]
fn a_long_upload_fills_the_next_numbers_and_replaces_what_they_held() {
    for dialect in WITH_SLOTS {
        let mut bench = bench(dialect, &[(0x04, 4, 1024), (0x05, 5, 1024)]);
        assert_eq!(top(&mut bench, "03 C0 00", "20"), 0);
        upload(&mut bench, 0x02, 2, 2 * SMALL + 1024);
        assert_eq!(
            ["03", "04", "05"].map(|library| top(&mut bench, &format!("{library} C0 00"), "20")),
            [2, 2, 5]
        );
    }
}

#[test]
fn an_upload_replaces_its_part_of_a_longer_font() {
    for dialect in WITH_SLOTS {
        let mut bench = bench(dialect, &[(0x25, 1, 4 * LARGE)]);
        upload(&mut bench, 0x26, 2, 512);
        assert_eq!(MEGABYTES.map(|code| top(&mut bench, "25 C1 07", code)), [1, 2, 1, 1]);
    }
}

#[test]
fn no_font_overflows_into_a_table() {
    let mut bench = bench(&CHUNFUNG, &[(0x1A, 9, 128)]);
    upload(&mut bench, 0x18, 2, 3 * SMALL);
    assert_eq!(bench.panel.storage_mut().records[&Key::Library(0x1A)], [9; 128]);
    // The first glyph of the third slot.
    assert_eq!(top(&mut bench, "18 C5 00", "8000"), 2);
}

/// DWIN's later modules keep 12×12 GBK at 20 and 16×16 at 23, in decimal.
#[test]
fn long_fonts_in_neighbouring_small_slots_each_stay_whole() {
    let mut bench = bench(&DWIN_HMI, &[(20, 1, 23_940 * 24), (23, 2, 23_940 * 32)]);
    assert_eq!([top(&mut bench, "14 C2 00", "F7FE"), top(&mut bench, "17 C2 01", "F7FE")], [1, 2]);
}

/// Table 0-42: library 01 holds several sizes.
#[test]
fn library_01_serves_8x8_alone() {
    for dialect in WITH_SLOTS {
        let mut bench = bench(dialect, &[(0x01, 0xFF, SMALL)]);
        assert_eq!(
            ["00", "02", "04"].map(|size| top(&mut bench, &format!("01 C0 {size}"), "20")),
            [0xFF, 0, 0]
        );
    }
}

#[test]
fn each_of_brilliants_fonts_serves_its_own_size() {
    // 16×16 GB2312 as library 0, and 32×32 GBK under its height. A1A1 is a space.
    let mut bench = bench(&BRILLIANT, &[(0, 1, 8178 * 32), (32, 3, 23_940 * 128)]);
    assert_eq!(["01", "02", "03"].map(|size| top(&mut bench, &format!("00 C1 {size}"), "A1A1")), [1, 0, 3]);
    // Its length tells its order too, and the plain commands use it.
    bench.send("40 F800 0000");
    bench.send("55 0000 0000 FE4F");
    assert_eq!(row(&mut bench, 0), 3);
}

/// The first and last of each part of the code page, from Python's `cp949` codec.
#[test]
fn korean_pairs_are_read_as_code_page_949() {
    let bytes = b"\xB0\xA1\xC8\xFE\x81\x41\xA0\xFE\xA1\x41\xC6\x52\xA4\xA1\xA4\xFE\xA3\xC1!";
    let mut text = Text::new(Point::zero(), Font::of_height(16)).saying(bytes);
    text.encoding = Encoding::Korean;
    assert!(text.characters().eq("가힝갂좤좥힣ㄱㆎＡ!".chars().map(Code::Unicode)));
}
