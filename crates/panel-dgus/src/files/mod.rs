//! The layouts of a project's files, for the protocol and for tools that list or check a project.

mod display;
mod setup;
mod touch;

use panel_core::{Area, Point};

pub(crate) use display::{BitLook, number_bytes};
pub use display::{DisplayFile, Widget};
pub(crate) use setup::t5l_baud;
pub use setup::{Family, Setup};
pub(crate) use touch::Cut;
pub use touch::{Control, TouchFile};

/// The library that holds the touch controls.
pub const TOUCH_FILE: u8 = 13;
/// The library that holds the widgets.
pub const DISPLAY_FILE: u8 = 14;

/// Something that a record cannot work without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Need {
    /// The icons from `first` to `last`, which may count down.
    Icons {
        /// Their library.
        library: u8,
        /// One end of the range.
        first: u16,
        /// The other.
        last: u16,
    },
    /// The font in this library.
    Font(u8),
    /// This page's picture.
    Page(u16),
}

/// Damage to the structure of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The file ends inside the record or the index entry at this offset.
    Cut(u32),
    /// The index puts a page's records at this offset, which is past the end or inside the index.
    Misplaced(u32),
    /// The record at this offset lacks its marks.
    Garbled(u32),
}

/// Fields at fixed offsets of a record, high byte first.
pub(crate) trait Record {
    fn bytes(&self) -> &[u8];

    fn byte(&self, offset: usize) -> u8 {
        self.bytes().get(offset).copied().unwrap_or(0)
    }

    fn word(&self, offset: usize) -> u16 {
        u16::from_be_bytes([self.byte(offset), self.byte(offset + 1)])
    }

    fn signed(&self, offset: usize) -> i32 {
        self.word(offset).cast_signed().into()
    }

    fn long(&self, offset: usize) -> u32 {
        u32::from(self.word(offset)) << 16 | u32::from(self.word(offset + 2))
    }

    /// A variable's address.
    fn address(&self, offset: usize) -> u32 {
        self.word(offset).into()
    }

    fn point(&self, offset: usize) -> Point {
        Point::new(self.word(offset).into(), self.word(offset + 2).into())
    }

    fn area(&self, offset: usize) -> Area {
        Area::between(self.point(offset), self.point(offset + 4))
    }

    /// A number of which `FFxx` means none.
    fn optional(&self, offset: usize) -> Option<u16> {
        (self.byte(offset) != 0xFF).then(|| self.word(offset))
    }
}

impl Record for [u8] {
    fn bytes(&self) -> &[u8] {
        self
    }
}
