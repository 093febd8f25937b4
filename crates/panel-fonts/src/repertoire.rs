//! From a character to its slot: its position in every font of its kind.

use crate::tables::{GBK_SLOTS, NARROW_EXTRAS, UNICODE_TO_GBK};

const ASCII_SLOTS: usize = 95;
const LATIN_1_SLOTS: usize = 96;
const FIRST_GBK_LEAD: u8 = 0x81;
const FIRST_GBK_TRAIL: u8 = 0x40;
const GBK_TRAILS: usize = 0x100 - FIRST_GBK_TRAIL as usize;

pub(crate) fn narrow_slot(character: char) -> Option<usize> {
    match character {
        ' '..='~' => Some(character as usize - ' ' as usize),
        '\u{A0}'..='\u{FF}' => Some(ASCII_SLOTS + character as usize - 0xA0),
        _ => Some(ASCII_SLOTS + LATIN_1_SLOTS + NARROW_EXTRAS.binary_search(&character).ok()?),
    }
}

/// An unassigned code has either no slot or one beyond the end of every font.
pub(crate) fn square_slot(code: u16) -> Option<usize> {
    let [lead, trail] = code.to_be_bytes();
    let row: usize = lead.checked_sub(FIRST_GBK_LEAD)?.into();
    let column: usize = trail.checked_sub(FIRST_GBK_TRAIL)?.into();
    GBK_SLOTS.get(row * GBK_TRAILS + column).map(|&slot| slot.into())
}

pub(crate) fn gbk_code(character: char) -> Option<u16> {
    let unicode = u16::try_from(character).ok()?;
    let index = UNICODE_TO_GBK.binary_search_by_key(&unicode, |&(unicode, _)| unicode).ok()?;
    UNICODE_TO_GBK.get(index).map(|&(_, code)| code)
}
