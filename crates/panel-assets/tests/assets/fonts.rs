use panel_assets::{Assets, Screenshot};
use panel_core::dialect::DWIN_HMI;
use panel_core::op::Code::{self, Gbk, Unicode};
use panel_core::{Board, Config, Framebuffer, Instant, Key, Panel, Size, Storage, StorageError};

use crate::support::*;

const LATIN: &[u8] = include_bytes!("../../../panel-fonts/data/outlines/latin.ttf");
const HANZI: &[u8] = include_bytes!("../../../panel-fonts/data/outlines/hanzi.ttf");

/// The first and last column and row that have ink.
fn ink(assets: &mut Assets, code: Code, width: u32, height: u32) -> [u32; 4] {
    let rows = assets.glyph(32, code, Size::new(width, height)).unwrap();
    let stride = width.div_ceil(8);
    assert_eq!(rows.len() as u32, stride * height);
    let is_set = |&bit: &u32| rows[bit as usize / 8] << (bit % 8) & 0x80 != 0;
    let (xs, ys): (Vec<u32>, Vec<u32>) =
        (0..8 * stride * height).filter(is_set).map(|bit| (bit % (8 * stride), bit / (8 * stride))).unzip();
    [xs.iter().min(), xs.iter().max(), ys.first(), ys.last()].map(|edge| *edge.unwrap())
}

#[test]
fn letters_fill_the_cell_on_one_baseline() {
    let dir = folder(&[("32 mono.TTF", LATIN)]);
    let mut assets = open(&dir);
    for (width, height) in [(8, 16), (12, 24), (10, 40), (64, 128)] {
        let [h, x, e, p] =
            ['H', 'x', 'É', 'p'].map(|letter| ink(&mut assets, Unicode(letter), width, height));
        assert_eq!([x[3], e[3]], [h[3]; 2], "{width}x{height}");
        assert!(p[3] > h[3] && x[2] > h[2] && h[3] - h[2] > height / 2 && h[1] < width);
        assert!(h[0].abs_diff(width - 1 - h[1]) <= 1, "H is centred");
    }
    assert_eq!(assets.glyph(32, Unicode(' '), Size::new(8, 16)), Some(&[0; 16][..]));
    assert_eq!(assets.glyph(32, Unicode('温'), Size::new(16, 16)), None);
    assert_eq!(assets.glyph(32, Unicode('H'), Size::new(0, 16)), None);
    assert_eq!(assets.length(Key::Library(32)), Err(StorageError::Missing));
}

#[test]
fn gbk_codes_name_the_same_glyphs_as_unicode() {
    let dir = folder(&[("32.ttf", HANZI)]);
    let mut assets = open(&dir);
    let cell = Size::new(24, 24);
    let [left, right, top, bottom] = ink(&mut assets, Gbk(0xCEC2), 24, 24);
    assert!(right - left >= 20 && bottom - top >= 20);
    let [gbk, unicode] = [Gbk(0xCEC2), Unicode('温')].map(|code| assets.glyph(32, code, cell).map(Vec::from));
    assert_eq!(gbk, unicode);
    assert_eq!(assets.glyph(32, Gbk(0xFFFF), cell), None);
}

#[test]
fn a_broken_font_is_reported_once_and_can_be_replaced() {
    for (file, cause) in [(&LATIN[..LATIN.len() / 2], "cut short"), (b"text", "not a usable font")] {
        let dir = folder(&[("32.ttf", file)]);
        let mut assets = open(&dir);
        let cell = Size::new(8, 16);
        assert!("ab".chars().all(|letter| assets.glyph(32, Unicode(letter), cell).is_none()));
        let [warning]: [String; 1] = warnings().try_into().unwrap();
        assert!(warning.contains("32.ttf") && warning.contains(cause), "{warning}");
        std::fs::write(dir.path().join("32.ttf"), LATIN).unwrap();
        assert_eq!(assets.rescan(), [Key::Library(32)]);
        assert!(assets.glyph(32, Unicode('a'), cell).is_some());
    }
}

/// The pixels that are white after `frame`, with `font` as library 0 of a DWIN HMI.
fn dots(font: &[u8], frame: &[u8]) -> Vec<(usize, usize)> {
    struct Silent;
    impl Board for Silent {
        fn send(&mut self, _reply: &[u8]) {}
    }
    let dir = folder(&[("0_DWIN_ASC.HZK", font)]);
    let (config, now) = (Config::new(&DWIN_HMI), Instant::from_millis(0));
    let mut panel = Panel::new(config, Framebuffer::new(vec![0; config.pixels()]), open(&dir), Silent, now);
    panel.receive_all(
        &[b"\xAA\x40\xFF\xFF\0\0\xCC\x33\xC3\x3C\xAA", frame, b"\xCC\x33\xC3\x3C"].concat(),
        now,
    );
    let screen = Screenshot::capture(&mut panel);
    let width = screen.size().width as usize;
    let white = screen.pixels().iter().enumerate().filter(|(_, pixel)| **pixel == 0xFFFF);
    white.map(|(index, _)| (index % width, index / width)).collect()
}

#[test]
fn dwin_font_0_has_a_bank_for_each_size() {
    let any = |mode: u8, size: u8| [0x98, 0, 0, 0, 0, 0, mode, size, 0xFF, 0xFF, 0, 0, b'A'];
    let mut font = vec![0; 3_082_752];
    // One dot in each `A`: of 6x12, 8x16, 12x24, and 64x128, which is the last bank.
    font[0x900 + 65 * 12 + 1] = 0x40;
    font[0x1600 + 65 * 16 + 2] = 0x20;
    font[0x5A00 + 65 * 48 + 2 * 3 + 1] = 0x80;
    font[3_082_752 - 63 * 1024 + 1023] = 0x01;
    for (size, dot) in [(0x01, (1, 1)), (0x02, (2, 2)), (0x03, (8, 3)), (0x14, (63, 127))] {
        assert_eq!(dots(&font, &any(0x80, size)), [dot]);
    }
    // It is also the ASCII of the Chinese fonts.
    assert_eq!(dots(&font, &any(0x82, 0x02)), [(8, 3)]);
    assert_eq!(dots(&font, b"\x54\0\0\0\0A"), [(2, 2)]);
    // Built-in glyphs stand in for a bank that the file lacks.
    assert_eq!(dots(&font[..0x1E00], &any(0x80, 0x02)), [(2, 2)]);
    for size in [0x00, 0x03] {
        assert_eq!(dots(&font[..0x1E00], &any(0x80, size)), dots(&[0], &any(0x80, size)));
    }

    let mut one_size = vec![0; 128 * 16];
    one_size[65 * 16 + 5] = 0x04;
    assert_eq!(dots(&one_size, &any(0x80, 0x02)), [(5, 5)]);
}
