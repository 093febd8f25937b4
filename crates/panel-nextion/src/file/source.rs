//! Reads a file in pieces, so that a large one is never in memory.

use alloc::vec;
use alloc::vec::Vec;

use panel_core::{Key, Storage};

use super::FileError;

pub(crate) type Result<T> = core::result::Result<T, FileError>;

/// A file that can be read at any offset.
pub(crate) trait Source {
    fn length(&self) -> u64;

    /// Fills `buffer` from `offset`. The range is within the file.
    fn fill(&mut self, offset: u64, buffer: &mut [u8]) -> Result<()>;

    /// Checks the range first, so that a corrupt length allocates nothing.
    fn bytes(&mut self, offset: u64, length: u64) -> Result<Vec<u8>> {
        if offset.saturating_add(length) > self.length() {
            return Err(FileError::Cut);
        }
        let mut bytes = vec![0; length as usize];
        self.fill(offset, &mut bytes)?;
        Ok(bytes)
    }
}

impl Source for &[u8] {
    fn length(&self) -> u64 {
        self.len() as u64
    }

    fn fill(&mut self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        buffer.copy_from_slice(self.part(offset as usize, buffer.len()).ok_or(FileError::Cut)?);
        Ok(())
    }
}

/// Little-endian fields. One that lies past the end reads as 0, so callers check a record's length once.
pub(crate) trait Fields {
    fn part(&self, at: usize, length: usize) -> Option<&[u8]>;

    fn array<const N: usize>(&self, at: usize) -> [u8; N] {
        self.part(at, N).and_then(|bytes| bytes.try_into().ok()).unwrap_or([0; N])
    }

    fn u8(&self, at: usize) -> u8 {
        self.array::<1>(at)[0]
    }

    fn u16(&self, at: usize) -> u16 {
        u16::from_le_bytes(self.array(at))
    }

    fn u32(&self, at: usize) -> u32 {
        u32::from_le_bytes(self.array(at))
    }

    /// A `u32`, widened so that sums of a few cannot overflow.
    fn offset(&self, at: usize) -> u64 {
        self.u32(at).into()
    }
}

impl Fields for [u8] {
    fn part(&self, at: usize, length: usize) -> Option<&[u8]> {
        self.get(at..)?.get(..length)
    }
}

/// The project in a panel's storage.
pub(crate) struct Stored<'a> {
    storage: &'a mut dyn Storage,
    length: u32,
}

impl<'a> Stored<'a> {
    pub(crate) fn open(storage: &'a mut dyn Storage) -> Result<Self> {
        Ok(Self { length: storage.length(Key::Project).map_err(FileError::Unreadable)?, storage })
    }
}

impl Source for Stored<'_> {
    fn length(&self) -> u64 {
        self.length.into()
    }

    fn fill(&mut self, offset: u64, buffer: &mut [u8]) -> Result<()> {
        self.storage.read(Key::Project, offset as u32, buffer).map_err(FileError::Unreadable)
    }
}

/// Counts the bytes that a loader parses. Tables may name the same bytes again and again, which would
/// let a small file fill the memory.
pub(super) struct Allowance(u64);

impl Allowance {
    pub(super) fn new(file: &dyn Source) -> Self {
        Self(2 * file.length())
    }

    pub(super) fn take(&mut self, bytes: u64) -> Result<()> {
        self.0 = self.0.checked_sub(bytes).ok_or(FileError::Corrupt("tables"))?;
        Ok(())
    }
}
