//! The T5L's `.icl`: a header, the offset of each picture, and JPEGs. All is high byte first.
//!
//! The header's CRC, length and count are not read, since DWIN's own tools write them in several ways.

use std::collections::BTreeMap;

use panel_core::Size;

use super::{Coding, Icon};
use crate::error::Problem;
use crate::format::picture_cut_short;

pub(super) const SIGNATURE: &[u8] = b"DGUS_3";
const HEADER: usize = 16;
/// Width:2, height:2, the JPEG's bytes before its scan data:2, and the rest of them:4.
const PICTURE_HEADER: usize = 10;
const START_OF_SCAN: u8 = 0xDA;

pub(super) fn directory(file: &[u8]) -> Option<BTreeMap<u16, Icon>> {
    let mut icons = BTreeMap::new();
    let mut first = file.len();
    for (number, &offset) in (0..=u16::MAX).zip(file.get(HEADER..)?.as_chunks().0) {
        // The offsets end where the first picture begins.
        if HEADER + 4 * usize::from(number) >= first {
            break;
        }
        let start = u32::from_be_bytes(offset) as usize;
        if start != 0 {
            first = first.min(start);
            let header = file.get(start..).and_then(<[u8]>::first_chunk::<PICTURE_HEADER>);
            let length = header.map_or(0, |&[.., high, low, a, b, c, d]| {
                u64::from(u16::from_be_bytes([high, low])) + u64::from(u32::from_be_bytes([a, b, c, d]))
            });
            let jpeg = start as u64 + PICTURE_HEADER as u64;
            icons.insert(number, Icon { place: jpeg..jpeg + length, coding: Coding::Icl });
        }
    }
    (HEADER + 1..file.len()).contains(&first).then_some(icons)
}

/// The size of the picture whose JPEG starts at `jpeg`.
pub(super) fn size(file: &[u8], jpeg: u64) -> Option<Size> {
    let &[a, b, c, d] = file.get(jpeg as usize - PICTURE_HEADER..)?.first_chunk()?;
    Some(Size::new(u16::from_be_bytes([a, b]).into(), u16::from_be_bytes([c, d]).into()))
}

/// A picture as a JPEG that keeps to the standard. In the file, its scan header is padded to a multiple of four bytes.
pub(super) fn jpeg(padded: &[u8]) -> Result<Vec<u8>, Problem> {
    let mut at = 2;
    while let Some(&[0xFF, marker, high, low, components, ..]) = padded.get(at..) {
        let end = at + 2 + usize::from(u16::from_be_bytes([high, low]));
        if marker == START_OF_SCAN {
            let length = 6 + 2 * u16::from(components);
            let parts = padded.get(at + 4..at + 2 + usize::from(length)).zip(padded.get(end..));
            let (header, scan) = parts.ok_or_else(picture_cut_short)?;
            return Ok([&padded[..at + 2], &length.to_be_bytes(), header, scan].concat());
        }
        at = end;
    }
    // The decoder says what is wrong with it.
    Ok(padded.to_vec())
}
