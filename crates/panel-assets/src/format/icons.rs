//! DWIN's icon libraries: a directory of 256 entries, and then a JPEG for each icon.

use std::ops::Range;

use super::{jpeg, picture};
use crate::error::Problem;

pub(crate) const ICONS: u16 = 256;
/// Width:2, height:2, offset:4 and length:3, high byte first, and five spare bytes.
const ENTRY: usize = 16;
const DIRECTORY: usize = ICONS as usize * ENTRY;

/// Where each icon of a library is.
pub(crate) struct Directory {
    places: Vec<Option<Range<u64>>>,
    file_length: u64,
}

impl Directory {
    pub(crate) fn parse(file: &[u8]) -> Result<Self, Problem> {
        let places: Vec<_> =
            file.get(..DIRECTORY).unwrap_or_default().as_chunks::<ENTRY>().0.iter().map(place).collect();
        // The format has no signature, but its first icon follows the directory.
        let first = places.iter().flatten().map(|place| place.start).min();
        let is_windows_icon = file.starts_with(&[0, 0, 1, 0]);
        if is_windows_icon
            || !first.is_some_and(|start| (DIRECTORY as u64..=file.len() as u64).contains(&start))
        {
            return Err(Problem::new(
                "it is not a DWIN icon library, or is cut short before its first icon",
                "copy it again, or save a Windows icon as PNG",
            ));
        }
        Ok(Self { places, file_length: file.len() as u64 })
    }

    /// The length of the library that `head` is the start of, if a directory there leads to a JPEG.
    pub(crate) fn extent(head: &[u8]) -> Option<usize> {
        let places: Vec<Range<u64>> = Self::parse(head).ok()?.places.into_iter().flatten().collect();
        let first = places.iter().map(|place| place.start).min()?;
        let end = places.iter().map(|place| place.end).max()?;
        usize::try_from(end).ok().filter(|_| jpeg::begins(&head[first as usize..]))
    }

    /// The numbers that are in use.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = u16> {
        (0..ICONS).filter(|&number| self.place(number).is_some())
    }

    pub(crate) fn place(&self, number: u16) -> Option<Range<u64>> {
        self.places.get(usize::from(number))?.clone()
    }

    /// Whether the file ends before this icon does.
    pub(crate) fn is_truncated(&self, number: u16) -> bool {
        self.place(number).is_some_and(|place| place.end > self.file_length)
    }

    /// One problem for all the icons that are lost.
    pub(crate) fn truncation(&self) -> Option<Problem> {
        let lost = self.numbers().filter(|&number| self.is_truncated(number)).count();
        let all = self.numbers().count();
        (lost > 0).then(|| {
            Problem::new(format!("it is cut short, and lacks {lost} of its {all} icons"), "copy it again")
        })
    }

    /// The bytes of an icon in `file`; none if it is unused or lost.
    pub(crate) fn picture<'a>(&self, file: &'a [u8], number: u16) -> &'a [u8] {
        let place = self.place(number).unwrap_or_default();
        file.get(place.start as usize..place.end as usize).unwrap_or_default()
    }

    /// The record of an icon in `file`.
    pub(crate) fn record(&self, file: &[u8], number: u16) -> Result<Vec<u8>, Problem> {
        picture::still(self.picture(file, number))
            .map_err(|problem| problem.prefixed(format!("icon {number}:")))
    }
}

fn place(entry: &[u8; ENTRY]) -> Option<Range<u64>> {
    let start = u64::from(u32::from_be_bytes([entry[4], entry[5], entry[6], entry[7]]));
    let length = u64::from(u32::from_be_bytes([0, entry[8], entry[9], entry[10]]));
    (length > 0).then_some(start..start + length)
}
