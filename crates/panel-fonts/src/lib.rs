//! Fixed-cell 1-bit Latin and Chinese fonts, as static tables.
//!
//! ```
//! use panel_fonts::{Code, glyph};
//!
//! # #[cfg(feature = "ascii-8x16")] {
//! let letter = glyph(Code::Unicode('A'), 8, 16).unwrap();
//! assert_eq!((letter.width, letter.height, letter.rows.len()), (8, 16, 16));
//! for row in letter.rows {
//!     println!("{}", format!("{row:08b}").replace('0', " ").replace('1', "#"));
//! }
//! # }
//! ```
//!
//! *Narrow* fonts (6×8 to 100×200) hold ASCII, Latin-1, Greek, Cyrillic and a few symbols. *Square*
//! fonts (12 to 64 pixels) hold GB2312 or all of GBK. Each font is a Cargo feature, such as
//! `ascii-8x16`, `gbk-16` or `gb2312-24`; the default, `all`, enables every one.

#![no_std]

mod font;
#[cfg(feature = "outlines")]
pub mod outlines;
mod repertoire;
mod tables;

/// The smallest square cell that holds a Chinese character. An 8×8 cell belongs to a narrow font.
const SMALLEST_SQUARE: u16 = 12;

/// A character, in either of the encodings that hosts send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    /// Any character, ASCII included.
    Unicode(char),
    /// A two-byte GBK (or GB2312) code, with the lead byte high.
    Gbk(u16),
}

/// The pixels of one whole character cell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Glyph {
    /// Width of the cell in pixels.
    pub width: u16,
    /// Height of the cell in pixels.
    pub height: u16,
    /// Rows from the top down, each padded to whole bytes, the leftmost pixel in the highest bit.
    pub rows: &'static [u8],
}

/// The best built-in glyph for a cell, or `None` if no enabled font has the character.
///
/// The glyph is exactly `width` × `height` where that size is built in. Otherwise it is the best
/// source to scale: the smallest that is at least as large, or else the largest there is.
///
/// A square cell of 12 pixels or more gets the full-width glyph of a character that GBK has. For
/// any other character, such as ASCII, it gets the narrow glyph for half its width, to be padded.
/// A narrow cell gets a square glyph only if no narrow font has the character.
pub fn glyph(code: Code, width: u16, height: u16) -> Option<Glyph> {
    match code {
        Code::Gbk(code) => square_glyph(code, width, height),
        Code::Unicode(character) => {
            let square = || square_glyph(to_gbk(character)?, width, height);
            if width == height && height >= SMALLEST_SQUARE {
                square().or_else(|| narrow_glyph(character, width / 2, height))
            } else {
                narrow_glyph(character, width, height).or_else(square)
            }
        }
    }
}

/// The GBK code of a character.
///
/// Gives `None` for ASCII, for a character that GBK lacks, and when no Chinese font is enabled.
///
/// ```
/// # #[cfg(feature = "gbk-16")]
/// assert_eq!(panel_fonts::to_gbk('中'), Some(0xD6D0));
/// assert_eq!(panel_fonts::to_gbk('A'), None);
/// ```
pub fn to_gbk(character: char) -> Option<u16> {
    if character.is_ascii() { None } else { repertoire::gbk_code(character) }
}

fn narrow_glyph(character: char, width: u16, height: u16) -> Option<Glyph> {
    font::best_glyph(tables::NARROW_FONTS, repertoire::narrow_slot(character)?, width, height)
}

fn square_glyph(code: u16, width: u16, height: u16) -> Option<Glyph> {
    font::best_glyph(tables::SQUARE_FONTS, repertoire::square_slot(code)?, width, height)
}
