//! The compiled firmware of a printer's TJC screen.

use image::ImageFormat::Png;
use panel_assets::{Assets, Project};
use panel_core::dialect::{DWIN_T5UIC1, ENDER3_V3SE};

use crate::support::*;

/// Three pictures of one pixel, whose colours are 1, 2 and 3.
fn firmware(coding: u32) -> Vec<u8> {
    let mut words = vec![0; 0x40];
    (words[0x34 / 4], words[0x10 + 21], words[0x10 + 22]) = (0x40, 0xC0, 144);
    words.extend((0..3).flat_map(|number| [0x0301_640A, number, 72 + 24 * number, 0x0001_0001, 22, 0]));
    words.extend((1..4).flat_map(|color| [coding, 0, 0, 0, 0, color]));
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

#[test]
fn it_chooses_the_dialect_and_gives_the_pictures_that_no_file_replaces() {
    let dir = folder(&[("TJC_SET/TJC.TFT", &firmware(0)), ("id0001_1x1.png", &red(Png))]);
    assert_eq!(Project::read(dir.path()).unwrap().dialect.unwrap().name, "ender3-v3se");
    let mut assets = Assets::open(dir.path(), &ENDER3_V3SE).unwrap();
    for (number, color) in [(0, 1), (1, 0xF800), (2, 3)] {
        assert!(record(&mut assets, page(number)).unwrap().ends_with(&u16::to_le_bytes(color)), "{number}");
    }
    assert!(record(&mut assets, page(3)).is_err());
    assert!(Assets::check(dir.path(), &ENDER3_V3SE).unwrap().faults.is_empty());
}

#[test]
fn one_that_cannot_be_used_is_named_once() {
    for bytes in [firmware(2), firmware(0)[..0x120].to_vec(), b"x".to_vec()] {
        let dir = folder(&[("tjc.tft", &bytes)]);
        assert!(Project::read(dir.path()).unwrap().dialect.is_none());
        let other = Assets::check(dir.path(), &DWIN_T5UIC1).unwrap();
        assert_eq!((other.faults.len(), other.warnings.len()), (0, 1));
        assert!(other.warnings[0].to_string().contains("tjc.tft: it is a compiled image"));
        let own = Assets::check(dir.path(), &ENDER3_V3SE).unwrap();
        assert_eq!((own.faults.len(), own.items.len()), (1, 0));
    }
}
