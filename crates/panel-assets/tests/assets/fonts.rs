use panel_assets::Assets;
use panel_core::op::Code::{self, Gbk, Unicode};
use panel_core::{Key, Size, Storage, StorageError};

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
