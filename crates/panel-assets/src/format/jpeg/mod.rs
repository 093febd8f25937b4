//! Whether all of a JPEG is there. The decoder would quietly make up what is missing or garbled.

mod scan;

use scan::Coding;

use super::picture_cut_short;
use crate::error::Problem;

const START: [u8; 3] = [0xFF, 0xD8, 0xFF];

/// What to make of bytes between a scan's last block and the next marker.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trailing {
    /// Some cameras pad their files.
    Padding,
    /// In memory that is written in pieces, they are what is left of an older picture.
    Damage,
}

fn corrupt() -> Problem {
    Problem::new("the picture's data is corrupt", "copy or save it again")
}

pub(crate) fn begins(bytes: &[u8]) -> bool {
    bytes.starts_with(&START)
}

/// The JPEG that `bytes` begins with, up to its end marker.
///
/// The blocks of a sequential JPEG are counted. Of a progressive one only the markers are checked.
pub(crate) fn whole(bytes: &[u8], trailing: Trailing) -> Result<&[u8], Problem> {
    if !begins(bytes) {
        return Err(Problem::new("it is not a JPEG picture", "save it again as one"));
    }
    let mut coding = Coding::default();
    let mut rest = &bytes[2..];
    loop {
        rest = match *rest {
            [] => return Err(picture_cut_short()),
            [0xFF, 0xD9, ..] if coding.has_scans() => return Ok(&bytes[..bytes.len() - rest.len() + 2]),
            [0xFF, 0xD9, ..] => return Err(corrupt()),
            // Segments are taken whole, because a thumbnail in one has an end marker of its own.
            [0xFF, marker @ (0xC0..=0xCF | 0xDA..=0xFE), high, low, ..] => {
                let end = 2 + usize::from(u16::from_be_bytes([high, low]).max(2));
                let (segment, after) = rest.split_at_checked(end).ok_or_else(picture_cut_short)?;
                let data =
                    if marker == 0xDA { scan::length(after).ok_or_else(picture_cut_short)? } else { 0 };
                coding.take(marker, &segment[4..], &after[..data], trailing).ok_or_else(corrupt)?;
                &after[data..]
            }
            [0xFF, 0xFF, ..] => &rest[1..],
            _ if trailing == Trailing::Damage => return Err(corrupt()),
            _ => &rest[1..],
        };
    }
}
