//! Replacing a file whole or not at all.

use std::io;

use super::disk::{CHUNK, Disk};

/// A file that is written under a temporary name.
pub(super) struct Draft {
    name: &'static str,
    unwritten: Vec<u8>,
    length: u64,
}

impl Draft {
    pub(super) fn begin(disk: &mut dyn Disk, name: &'static str) -> io::Result<Self> {
        disk.truncate(name, 0)?;
        Ok(Self { name, unwritten: Vec::new(), length: 0 })
    }

    pub(super) fn length(&self) -> u64 {
        self.length
    }

    pub(super) fn append(&mut self, disk: &mut dyn Disk, bytes: &[u8]) -> io::Result<()> {
        for chunk in bytes.chunks(CHUNK) {
            self.unwritten.extend_from_slice(chunk);
            if self.unwritten.len() >= CHUNK {
                disk.append(self.name, &self.unwritten)?;
                self.unwritten.clear();
            }
        }
        self.length += bytes.len() as u64;
        Ok(())
    }

    /// Gives it the name `target`, which is durable once the folder has been synced.
    pub(super) fn replace(self, disk: &mut dyn Disk, target: &str) -> io::Result<()> {
        disk.append(self.name, &self.unwritten)?;
        disk.sync(self.name)?;
        disk.rename(self.name, target)
    }
}
