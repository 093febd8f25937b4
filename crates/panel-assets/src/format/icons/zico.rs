//! DACAI's `.zico`: a signature, the directory's length, its entries, and a zlib stream for each icon.
//! All is low byte first.

use std::collections::BTreeMap;

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::{Coding, Icon};
use crate::error::Problem;

pub(super) const SIGNATURE: &[u8] = b"ZICO";

/// Entries of number:2, 1:2, width:2, height:2, offset:4 and length:4. Offsets count from the directory's end.
pub(super) fn directory(file: &[u8]) -> Option<BTreeMap<u16, Icon>> {
    let (&length, rest) = file.strip_prefix(SIGNATURE)?.split_first_chunk()?;
    let (entries, pictures) = rest.split_at_checked(u32::from_le_bytes(length) as usize)?;
    let base = (file.len() - pictures.len()) as u64;
    let icon = |entry: &[u8; 16]| {
        let word = |at: usize| u16::from_le_bytes([entry[at], entry[at + 1]]);
        let long = |at| u64::from(word(at)) | u64::from(word(at + 2)) << 16;
        let start = base + long(8);
        (word(0), Icon { place: start..start + long(12), coding: Coding::Zlib(word(4), word(6)) })
    };
    let (entries, []) = entries.as_chunks() else { return None };
    Some(entries.iter().map(icon).filter(|(_, icon)| !icon.place.is_empty()).collect())
}

/// The pixels of an icon, of which there should be `length` bytes.
pub(super) fn inflate(stream: &[u8], length: usize) -> Result<Vec<u8>, Problem> {
    decompress_to_vec_zlib_with_limit(stream, length)
        .map_err(|_| Problem::new("the picture's data is corrupt", "copy it again"))
}
