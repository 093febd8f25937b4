//! The tables that `build/tables.rs` writes. Those that no enabled font needs are empty.

use crate::font::Font;

/// Narrow fonts, ascending by height and then width.
pub(crate) static NARROW_FONTS: &[Font] = &include!(concat!(env!("OUT_DIR"), "/narrow_fonts.rs"));

/// The characters that follow Latin-1 in a narrow font, ascending.
pub(crate) static NARROW_EXTRAS: &[char] = &include!(concat!(env!("OUT_DIR"), "/narrow_extras.rs"));

/// Square fonts, ascending by size.
pub(crate) static SQUARE_FONTS: &[Font] = &include!(concat!(env!("OUT_DIR"), "/square_fonts.rs"));

/// The slot of each code with lead 81..=FE and trail 40..=FF, or `u16::MAX` if it is unassigned.
pub(crate) static GBK_SLOTS: &[u16] = &include!(concat!(env!("OUT_DIR"), "/gbk_slots.rs"));

/// Pairs of code point and GBK code, ascending.
pub(crate) static UNICODE_TO_GBK: &[(u16, u16)] = &include!(concat!(env!("OUT_DIR"), "/unicode_to_gbk.rs"));
