//! A folder that lives in memory.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};

use super::disk::Disk;

/// The size at which it counts as full: four times the largest module's flash.
const CAPACITY: usize = 1 << 30;

#[derive(Clone, Default)]
pub(super) struct Memory {
    pub(super) files: BTreeMap<String, Vec<u8>>,
}

impl Memory {
    fn file(&mut self, name: &str) -> io::Result<&mut Vec<u8>> {
        Ok(self.files.get_mut(name).ok_or(ErrorKind::NotFound)?)
    }
}

impl Disk for Memory {
    fn claim(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        Ok(self.files.keys().cloned().collect())
    }

    fn length(&mut self, name: &str) -> io::Result<u64> {
        Ok(self.file(name)?.len() as u64)
    }

    fn read(&mut self, name: &str, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let start = offset as usize;
        let bytes = self.file(name)?.get(start..start + buffer.len());
        buffer.copy_from_slice(bytes.ok_or(ErrorKind::UnexpectedEof)?);
        Ok(())
    }

    fn truncate(&mut self, name: &str, length: u64) -> io::Result<()> {
        self.files.entry(name.into()).or_default().truncate(length as usize);
        Ok(())
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        if self.files.values().map(Vec::len).sum::<usize>() + bytes.len() > CAPACITY {
            return Err(ErrorKind::StorageFull.into());
        }
        self.file(name)?.extend_from_slice(bytes);
        Ok(())
    }

    fn sync(&mut self, _name: &str) -> io::Result<()> {
        Ok(())
    }

    fn rename(&mut self, from: &str, to: &str) -> io::Result<()> {
        let bytes = self.files.remove(from).ok_or(ErrorKind::NotFound)?;
        self.files.insert(to.into(), bytes);
        Ok(())
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        Ok(self.files.remove(name).map(drop).ok_or(ErrorKind::NotFound)?)
    }

    fn sync_folder(&mut self) -> io::Result<()> {
        Ok(())
    }
}
