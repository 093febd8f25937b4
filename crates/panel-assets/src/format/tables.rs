//! The sizes and special values of the tables (chunfung's manual, section 4).

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// An entry's name, in `panel.toml` and in messages.
    pub(crate) name: &'static str,
    pub(crate) library: u8,
    /// The bytes in an entry.
    pub(crate) size: usize,
    /// The most entries.
    pub(crate) most: usize,
}

pub(crate) const COMMANDS: Layout = Layout { name: "command", library: 0x1A, size: SLOT, most: 1024 };
pub(crate) const KEYS: Layout = Layout { name: "key", library: 0x1B, size: 22, most: 5957 };
pub(crate) const GROUPS: Layout = Layout { name: "group", library: 0x1C, size: 64 * SLOT, most: 16 };
pub(crate) const ICONS: Layout = Layout { name: "icon", library: 0x1D, size: 10, most: 13107 };
pub(crate) const TOUCH: Layout = Layout { name: "touch", library: 0x1E, size: 16, most: 8192 };

/// The bytes that one stored command takes.
pub(crate) const SLOT: usize = 128;
/// A word from here up is no picture or code. As a page, it ends the table.
pub(crate) const NONE: u16 = 0xFF00;
/// A key's next picture from here up to [`NONE`] pastes a cut.
pub(crate) const PASTE: u16 = 0xFE00;
/// The codes that stand for the entries of [`COMMANDS`].
pub(crate) const COMMAND_CODES: Range<u16> = 0xF000..0xF400;
