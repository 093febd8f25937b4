//! The libraries that hold tables of fixed-size entries (chunfung's manual, section 4).

use crate::{Fault, Key, Storage, StorageError};

/// Cuts of pictures, by icon number.
pub(super) const ICONS: u8 = 0x1D;

/// Entry `index` of a table of `N`-byte entries.
pub(super) fn entry<const N: usize>(
    storage: &mut dyn Storage,
    table: u8,
    index: u32,
) -> Result<[u8; N], Fault> {
    let mut entry: [u8; N] = [0; N];
    match storage.read(Key::Library(table), index * N as u32, &mut entry) {
        Ok(()) => Ok(entry),
        Err(StorageError::Short) => Err(Fault::NoEntry { table, index }),
        Err(error) => Err(Fault::Unreadable(Key::Library(table), error)),
    }
}
