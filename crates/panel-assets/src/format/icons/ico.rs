//! The two layouts that DWIN calls `.ico`. Neither has a signature, but the first icon follows the directory.

use std::collections::BTreeMap;

use super::{Coding, Icon};

const T5UIC1_DIRECTORY: usize = 256 * 16;
const DGUS_DIRECTORY: usize = 256 << 10;

/// Entries of width:2, height:2, offset:4 and length:3, high byte first, and five spare bytes. Icons are JPEGs.
pub(super) fn t5uic1_directory(file: &[u8]) -> Option<BTreeMap<u16, Icon>> {
    let icon = |&[_, _, _, _, a, b, c, d, e, f, g, ..]: &[u8; 16]| {
        let start = u64::from(u32::from_be_bytes([a, b, c, d]));
        let length = u64::from(u32::from_be_bytes([0, e, f, g]));
        (length > 0).then_some(Icon { place: start..start + length, coding: Coding::File })
    };
    let (icons, first) = entries(file.get(..T5UIC1_DIRECTORY)?, icon)?;
    let is_windows_icon = file.starts_with(&[0, 0, 1, 0]);
    (!is_windows_icon && (T5UIC1_DIRECTORY as u64..=file.len() as u64).contains(&first)).then_some(icons)
}

/// Entries of width:1, height:1, offset:4 and the colour of the icon's corner:2. The offset counts words, and its
/// top four bits are the high bits of the width and the height.
pub(super) fn dgus_directory(file: &[u8]) -> Option<BTreeMap<u16, Icon>> {
    let icon = |&[width, height, top, b, c, d, key @ ..]: &[u8; 8]| {
        let width = u16::from_be_bytes([top >> 6, width]);
        let height = u16::from_be_bytes([top >> 4 & 3, height]);
        let start = 2 * u64::from(u32::from_be_bytes([top & 0x0F, b, c, d]));
        let length = 2 * u64::from(width) * u64::from(height);
        (length > 0).then_some(Icon {
            place: start..start + length,
            coding: Coding::Plain(width, height, u16::from_be_bytes(key)),
        })
    };
    let (icons, first) = entries(file.get(..DGUS_DIRECTORY)?, icon)?;
    (first == DGUS_DIRECTORY as u64).then_some(icons)
}

/// The icons of a directory that is in order of number, and where the first one starts.
fn entries<const N: usize>(
    directory: &[u8],
    icon: impl Fn(&[u8; N]) -> Option<Icon>,
) -> Option<(BTreeMap<u16, Icon>, u64)> {
    let numbered = (0..=u16::MAX).zip(directory.as_chunks().0);
    let icons: BTreeMap<_, _> = numbered.filter_map(|(number, entry)| Some((number, icon(entry)?))).collect();
    let first = icons.values().map(|icon| icon.place.start).min()?;
    Some((icons, first))
}

/// Words with their bytes the other way round.
pub(super) fn swapped(words: &[u8]) -> Vec<u8> {
    words.as_chunks().0.iter().flat_map(|&[high, low]| [low, high]).collect()
}
