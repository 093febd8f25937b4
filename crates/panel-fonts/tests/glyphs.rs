//! Coverage, sizes and fallback, with every font enabled.

#![cfg(feature = "all")]

use std::collections::HashMap;

use panel_fonts::Code::{Gbk, Unicode};
use panel_fonts::{Code, Glyph, glyph, to_gbk};

#[rustfmt::skip]
const NARROW_CELLS: [(u16, u16); 22] = [
    (6, 8), (8, 8), (8, 10), (6, 12), (8, 12), (8, 16), (10, 20), (12, 24), (14, 28), (16, 32), (20, 40),
    (24, 48), (28, 56), (32, 64), (48, 64), (40, 80), (44, 80), (48, 96), (56, 112), (64, 120), (64, 128),
    (100, 200),
];
const SQUARE_SIZES: [u16; 10] = [12, 16, 20, 24, 28, 32, 40, 48, 56, 64];

fn decode(code: u16) -> Option<char> {
    let bytes = code.to_be_bytes();
    let is_user_defined = matches!(bytes, [0xA1..=0xA7, 0x40..=0xA0]);
    if is_user_defined || bytes[0] < 0x81 {
        return None;
    }
    let text = encoding_rs::GBK.decode_without_bom_handling_and_without_replacement(&bytes)?;
    text.chars().next().filter(|character| !('\u{E000}'..='\u{F8FF}').contains(character))
}

fn gbk() -> impl Iterator<Item = (u16, char)> {
    (0..=u16::MAX).filter_map(|code| Some((code, decode(code)?)))
}

fn gb2312() -> impl Iterator<Item = (u16, char)> {
    gbk().filter(|(code, _)| matches!(code.to_be_bytes(), [0xA1..=0xF7, 0xA1..=0xFE]))
}

fn size_of_glyph(code: Code, width: u16, height: u16) -> Option<(u16, u16)> {
    glyph(code, width, height).map(|glyph| (glyph.width, glyph.height))
}

fn exact(code: Code, width: u16, height: u16) -> Glyph {
    let glyph = glyph(code, width, height).unwrap_or_else(|| panic!("no {code:X?}"));
    assert_eq!((glyph.width, glyph.height), (width, height), "{code:X?}");
    assert_eq!(glyph.rows.len(), usize::from(width.div_ceil(8) * height));
    glyph
}

fn is_ink(glyph: Glyph, x: u16, y: u16) -> bool {
    glyph.rows[usize::from(y * glyph.width.div_ceil(8) + x / 8)] & (0x80 >> (x % 8)) != 0
}

fn is_blank(glyph: Glyph) -> bool {
    glyph.rows.iter().all(|&byte| byte == 0)
}

fn inked_rows(glyph: Glyph) -> (u16, u16) {
    let rows: Vec<_> = (0..glyph.height).filter(|&y| (0..glyph.width).any(|x| is_ink(glyph, x, y))).collect();
    (rows[0], rows[rows.len() - 1])
}

/// Pairs of characters that share a glyph.
fn twins(characters: impl Iterator<Item = char>, width: u16, height: u16) -> Vec<String> {
    let mut seen = HashMap::new();
    characters
        .filter_map(|second| {
            let first = seen.insert(exact(Unicode(second), width, height).rows, second)?;
            Some(format!("{first}{second}"))
        })
        .collect()
}

#[test]
fn narrow_fonts_cover_latin_greek_cyrillic_and_symbols() {
    for (width, height) in NARROW_CELLS {
        for character in (' '..='~').chain('\u{A0}'..='ÿ').chain('А'..='я').chain("ΑΩαμω℃€←↓\u{2126}".chars())
        {
            let glyph = exact(Unicode(character), width, height);
            assert_eq!(is_blank(glyph), character.is_whitespace(), "{character:?} at {width}x{height}");
        }
    }
}

#[test]
fn ascii_glyphs_are_distinct() {
    for (width, height) in NARROW_CELLS {
        assert_eq!(twins(' '..='~', width, height), [""; 0], "{width}x{height}");
    }
}

#[test]
fn every_square_size_covers_gb2312_and_only_the_space_is_blank() {
    assert!(gb2312().count() >= 7445);
    for size in SQUARE_SIZES {
        for (code, character) in gb2312() {
            assert_eq!(is_blank(exact(Gbk(code), size, size)), code == 0xA1A1, "{character} at {size}");
        }
    }
}

#[test]
fn three_sizes_cover_gbk() {
    assert!(gbk().count() >= 21_886);
    for size in [12, 16, 32] {
        for (code, character) in gbk() {
            assert_eq!(is_blank(exact(Gbk(code), size, size)), code == 0xA1A1, "{character} at {size}");
        }
    }
}

#[test]
fn gb2312_hanzi_are_distinct() {
    for size in SQUARE_SIZES {
        let hanzi = gb2312().filter(|&(code, _)| code >= 0xB0A1).map(|(_, character)| character);
        assert_eq!(twins(hanzi, size, size), [""; 0], "at {size}");
    }
}

#[test]
fn gbk_hanzi_are_distinct() {
    for size in [12, 16, 32] {
        assert_eq!(twins('\u{4E00}'..='\u{9FA5}', size, size), [""; 0], "at {size}");
    }
}

#[test]
fn unicode_and_gbk_name_the_same_glyph() {
    for (code, character) in gbk() {
        assert_eq!(to_gbk(character), Some(code));
        assert_eq!(exact(Unicode(character), 16, 16).rows, exact(Gbk(code), 16, 16).rows);
    }
}

#[test]
fn unassigned_codes_and_unknown_characters_have_no_glyph() {
    for code in (0..=u16::MAX).filter(|&code| decode(code).is_none()) {
        assert!(glyph(Gbk(code), 16, 16).is_none(), "{code:04X}");
    }
    for character in ['\0', '\n', '\x7F', '\u{9F}', '한', '\u{E000}', '😀', '\u{14E2D}'] {
        assert_eq!(to_gbk(character), None);
        assert!(glyph(Unicode(character), 8, 16).is_none());
        assert!(glyph(Unicode(character), 16, 16).is_none());
    }
}

#[test]
fn a_missing_size_gives_the_next_larger_or_else_the_largest() {
    assert_eq!(size_of_glyph(Unicode('A'), 9, 18), Some((10, 20)));
    assert_eq!(size_of_glyph(Unicode('A'), 0, 0), Some((6, 8)));
    assert_eq!(size_of_glyph(Unicode('A'), u16::MAX, 300), Some((100, 200)));
    assert_eq!(size_of_glyph(Unicode('中'), 36, 36), Some((40, 40)));
    assert_eq!(size_of_glyph(Unicode('中'), 200, 200), Some((64, 64)));
    assert_eq!(size_of_glyph(Unicode('體'), 24, 24), Some((32, 32)));
    for side in [40, 48, 56, 64] {
        assert_eq!(size_of_glyph(Unicode('體'), side, side), Some((64, 64)));
    }
}

#[test]
fn the_shape_of_the_cell_chooses_between_narrow_and_square() {
    assert_eq!(size_of_glyph(Unicode('°'), 8, 16), Some((8, 16)));
    assert_eq!(size_of_glyph(Unicode('°'), 16, 16), Some((16, 16)));
    assert_eq!(size_of_glyph(Unicode('中'), 8, 16), Some((16, 16)));
    assert_eq!(size_of_glyph(Unicode('ñ'), 16, 16), Some((8, 16)));
    for size in SQUARE_SIZES.into_iter().chain([80, 96, 112, 128, 200]) {
        assert_eq!(size_of_glyph(Unicode('A'), size, size), Some((size / 2, size)));
    }
}

#[test]
fn box_drawing_joins_up() {
    for size in SQUARE_SIZES {
        let [level, upright, cross] = ['─', '│', '┼'].map(|piece| exact(Unicode(piece), size, size));
        let column = |glyph, x| (0..size).filter(|&y| is_ink(glyph, x, y)).collect::<Vec<_>>();
        let row = |glyph, y| (0..size).filter(|&x| is_ink(glyph, x, y)).collect::<Vec<_>>();
        for edge in [0, size - 1] {
            assert_eq!(column(level, edge), column(cross, size - 1 - edge));
            assert_eq!(row(upright, edge), row(cross, size - 1 - edge));
            assert_eq!(column(level, edge).len(), row(upright, edge).len());
            assert!(!row(upright, edge).is_empty());
        }
    }
}

#[test]
fn capitals_share_a_baseline_and_are_centred_on_hanzi() {
    for size in SQUARE_SIZES {
        let (top, bottom) = inked_rows(exact(Unicode('H'), size / 2, size));
        for letter in "BDEFLTZ".chars() {
            assert_eq!(
                inked_rows(exact(Unicode(letter), size / 2, size)),
                (top, bottom),
                "{letter} at {size}"
            );
        }
        let (hanzi_top, hanzi_bottom) = inked_rows(exact(Unicode('中'), size, size));
        assert!((top + bottom).abs_diff(hanzi_top + hanzi_bottom) <= 2 + size / 16, "at {size}");
    }
}

#[test]
fn text_leaves_a_corner_of_background() {
    let has_clear_corner = |glyph: Glyph| {
        [0, glyph.width - 1].iter().any(|&x| [0, glyph.height - 1].iter().any(|&y| !is_ink(glyph, x, y)))
    };
    for size in SQUARE_SIZES {
        for (code, character) in gb2312() {
            assert!(has_clear_corner(exact(Gbk(code), size, size)), "{character} at {size}");
        }
    }
    for (width, height) in NARROW_CELLS {
        assert!((' '..='~').all(|character| has_clear_corner(exact(Unicode(character), width, height))));
    }
}
