//! Icon libraries: a directory, and then a picture for each icon. The content tells the layout.

mod icl;
mod ico;
mod zico;

use std::collections::BTreeMap;
use std::ops::Range;

use panel_core::{PictureHeader, Size};

use super::{jpeg, picture};
use crate::error::Problem;

/// The numbers that every layout has room for. Some have room for more.
pub(crate) const USUAL_ICONS: u16 = 256;

/// Where each icon of a library is.
pub(crate) struct Directory {
    icons: BTreeMap<u16, Icon>,
    file_length: u64,
}

struct Icon {
    place: Range<u64>,
    coding: Coding,
}

#[derive(Clone, Copy)]
enum Coding {
    /// A picture file as it is.
    File,
    /// A header, and a JPEG with a padded scan header.
    Icl,
    /// RGB565 of this width and height, high byte first, and its transparent colour.
    Plain(u16, u16, u16),
    /// A zlib stream of RGB565 of this width and height, low byte first.
    Zlib(u16, u16),
}

impl Directory {
    pub(crate) fn parse(file: &[u8]) -> Result<Self, Problem> {
        let icons = if file.starts_with(icl::SIGNATURE) {
            icl::directory(file)
        } else if file.starts_with(zico::SIGNATURE) {
            zico::directory(file)
        } else {
            ico::dgus_directory(file).or_else(|| ico::t5uic1_directory(file))
        };
        let icons = icons.ok_or_else(|| {
            Problem::new(
                "it is not a DWIN icon library, nor DACAI's, or is cut short before its first icon",
                "copy it again, or save a Windows icon as PNG",
            )
        })?;
        Ok(Self { icons, file_length: file.len() as u64 })
    }

    /// The length of the T5UIC1 library that `head` is the start of, if a directory there leads to a JPEG.
    pub(crate) fn extent(head: &[u8]) -> Option<usize> {
        let icons = ico::t5uic1_directory(head)?;
        let first = icons.values().map(|icon| icon.place.start).min()?;
        let end = icons.values().map(|icon| icon.place.end).max()?;
        usize::try_from(end).ok().filter(|_| jpeg::begins(&head[first as usize..]))
    }

    /// The numbers that are in use.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = u16> {
        self.icons.keys().copied()
    }

    pub(crate) fn place(&self, number: u16) -> Option<Range<u64>> {
        Some(self.icons.get(&number)?.place.clone())
    }

    /// Whether the file ends before this icon does.
    pub(crate) fn is_truncated(&self, number: u16) -> bool {
        self.place(number).is_some_and(|place| place.end > self.file_length)
    }

    /// One problem for all the icons that are lost.
    pub(crate) fn truncation(&self) -> Option<Problem> {
        let lost = self.numbers().filter(|&number| self.is_truncated(number)).count();
        let all = self.icons.len();
        (lost > 0).then(|| {
            Problem::new(format!("it is cut short, and lacks {lost} of its {all} icons"), "copy it again")
        })
    }

    /// The bytes of an icon in `file`; none if it is unused or lost.
    pub(crate) fn picture<'a>(&self, file: &'a [u8], number: u16) -> &'a [u8] {
        let place = self.place(number).unwrap_or_default();
        file.get(place.start as usize..place.end as usize).unwrap_or_default()
    }

    /// An icon's `record` with an alpha plane that clears its transparent colour, if the directory gives one.
    pub(crate) fn keyed(&self, number: u16, mut record: Vec<u8>) -> Vec<u8> {
        let Some(Coding::Plain(width, height, key)) = self.icons.get(&number).map(|icon| icon.coding) else {
            return record;
        };
        let mut header = PictureHeader::new(width, height);
        header.alpha = true;
        let (head, pixels) = record.split_at_mut(PictureHeader::LENGTH);
        head.copy_from_slice(&header.to_bytes());
        let alpha = Vec::from_iter(
            pixels.chunks(2).map(|pixel| if pixel == key.to_le_bytes() { 0 } else { u8::MAX }),
        );
        [record, alpha].concat()
    }

    /// The size of each picture of an `.icl`, from the header before it in `file`.
    pub(crate) fn sizes(&self, file: &[u8]) -> Vec<Size> {
        let pictures = self.icons.values().filter(|icon| matches!(icon.coding, Coding::Icl));
        pictures.filter_map(|icon| icl::size(file, icon.place.start)).collect()
    }

    /// The record of an icon, from the `bytes` at its place.
    pub(crate) fn record(&self, number: u16, bytes: &[u8]) -> Result<Vec<u8>, Problem> {
        let record = match self.icons.get(&number).map_or(Coding::File, |icon| icon.coding) {
            Coding::File => picture::still(bytes),
            Coding::Icl => icl::jpeg(bytes).and_then(|jpeg| picture::still(&jpeg)),
            Coding::Plain(width, height, _) => picture::rgb565(width, height, |_| Ok(ico::swapped(bytes))),
            Coding::Zlib(width, height) => {
                picture::rgb565(width, height, |length| zico::inflate(bytes, length))
            }
        };
        record.map_err(|problem| problem.prefixed(format!("icon {number}:")))
    }
}
