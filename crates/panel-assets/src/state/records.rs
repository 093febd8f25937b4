//! Pictures, libraries and settings: a file each, checked at first use and read through a cache.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::path::Path;

use crc32fast::Hasher;
use panel_core::{Key, StorageError};

use super::disk::{CHUNK, Disk};
use super::draft::Draft;

pub(super) const DRAFT: &str = "record.new";
/// After the record's bytes: its key, its length and the CRC.
const TRAILER: usize = 12;
/// 16 MiB, or 17 screens of 800×600.
const CACHED_CHUNKS: usize = 256;

#[derive(Clone, Copy)]
enum Condition {
    Unchecked,
    Valid { length: u32 },
    Damaged { set_aside: bool },
}

/// The records of a folder, by the bits of their keys.
#[derive(Default)]
pub(super) struct Records {
    index: BTreeMap<u32, Condition>,
    /// By key and offset.
    cache: BTreeMap<(u32, usize), Vec<u8>>,
    oldest_first: VecDeque<(u32, usize)>,
}

/// A version of a record that is being written.
pub(super) struct NewRecord {
    key: Key,
    draft: Draft,
    crc: Hasher,
}

impl NewRecord {
    pub(super) fn begin(disk: &mut dyn Disk, key: Key) -> io::Result<Self> {
        Ok(Self { key, draft: Draft::begin(disk, DRAFT)?, crc: Hasher::new() })
    }

    pub(super) fn append(&mut self, disk: &mut dyn Disk, bytes: &[u8]) -> io::Result<()> {
        if self.draft.length() + bytes.len() as u64 > u32::MAX.into() {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.crc.update(bytes);
        self.draft.append(disk, bytes)
    }
}

impl Records {
    /// The records among the files called `names`. None is read.
    pub(super) fn among(names: &[String]) -> Self {
        let entry = |name: &String| {
            let bits = u32::from_str_radix(name.strip_suffix(".rec")?, 16).ok()?;
            (file_name(bits) == *name).then_some((bits, Condition::Unchecked))
        };
        Self { index: names.iter().filter_map(entry).collect(), ..Self::default() }
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = u32> {
        self.index.keys().copied()
    }

    /// The outer error is the disk's, and the inner one the record's.
    pub(super) fn length(
        &mut self,
        disk: &mut dyn Disk,
        folder: &Path,
        key: Key,
    ) -> io::Result<Result<u32, StorageError>> {
        let bits = key.to_bits();
        let Some(condition) = self.index.get_mut(&bits) else { return Ok(Err(StorageError::Missing)) };
        if let Condition::Unchecked = condition {
            *condition = match verify(disk, bits) {
                Ok(Some(length)) => Condition::Valid { length },
                Ok(None) => {
                    let aside = set_aside(disk, bits).ok();
                    log::warn!(
                        "{} ({key}) is damaged and is not used; store it again. Its bytes are kept in {}",
                        folder.join(file_name(bits)).display(),
                        aside.as_deref().unwrap_or("place"),
                    );
                    Condition::Damaged { set_aside: aside.is_some() }
                }
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return Ok(Err(StorageError::Missing));
                }
                Err(error) => return Err(error),
            };
        }
        Ok(if let Condition::Valid { length } = *condition { Ok(length) } else { Err(StorageError::Damaged) })
    }

    /// Fills `buffer` from within a valid record of `length` bytes.
    pub(super) fn read(
        &mut self,
        disk: &mut dyn Disk,
        key: Key,
        length: u32,
        mut offset: usize,
        mut buffer: &mut [u8],
    ) -> io::Result<()> {
        while !buffer.is_empty() {
            let bits = key.to_bits();
            let start = offset - offset % CHUNK;
            let Some(chunk) = self.cache.get(&(bits, start)) else {
                let mut chunk = vec![0; CHUNK.min(length as usize - start)];
                disk.read(&file_name(bits), start as u64, &mut chunk)?;
                self.remember((bits, start), chunk);
                continue;
            };
            let count = buffer.len().min(start + CHUNK - offset);
            buffer[..count].copy_from_slice(&chunk[offset - start..][..count]);
            buffer = &mut buffer[count..];
            offset += count;
        }
        Ok(())
    }

    pub(super) fn commit(
        &mut self,
        disk: &mut dyn Disk,
        folder: &Path,
        mut new: NewRecord,
    ) -> io::Result<()> {
        let bits = new.key.to_bits();
        let length = new.draft.length() as u32;
        new.append(disk, [bits, length].map(u32::to_le_bytes).as_flattened())?;
        new.draft.append(disk, &new.crc.finalize().to_le_bytes())?;

        // A damaged version is never overwritten, even one that nobody has read yet.
        let _ = self.length(disk, folder, new.key)?;
        if let Some(Condition::Damaged { set_aside: done @ false }) = self.index.get_mut(&bits) {
            set_aside(disk, bits)?;
            *done = true;
        }

        new.draft.replace(disk, &file_name(bits))?;
        self.forget(bits);
        self.index.insert(bits, Condition::Valid { length });
        disk.sync_folder()
    }

    /// Deletes a record, which is durable once the folder has been synced.
    pub(super) fn remove(&mut self, disk: &mut dyn Disk, bits: u32) -> io::Result<()> {
        if self.index.contains_key(&bits) {
            disk.remove_if_present(&file_name(bits))?;
            self.forget(bits);
        }
        Ok(())
    }

    fn remember(&mut self, place: (u32, usize), chunk: Vec<u8>) {
        if self.oldest_first.len() == CACHED_CHUNKS
            && let Some(oldest) = self.oldest_first.pop_front()
        {
            self.cache.remove(&oldest);
        }
        self.oldest_first.push_back(place);
        self.cache.insert(place, chunk);
    }

    fn forget(&mut self, bits: u32) {
        self.index.remove(&bits);
        self.cache.retain(|place, _| place.0 != bits);
        self.oldest_first.retain(|place| place.0 != bits);
    }
}

fn file_name(bits: u32) -> String {
    format!("{bits:08x}.rec")
}

/// The record's length, if its file is valid.
fn verify(disk: &mut dyn Disk, bits: u32) -> io::Result<Option<u32>> {
    let name = file_name(bits);
    let Some(length) = disk.length(&name)?.checked_sub(TRAILER as u64) else { return Ok(None) };
    let mut trailer = [[0; 4]; 3];
    disk.read(&name, length, trailer.as_flattened_mut())?;
    let [stored_bits, stored_length, stored_crc] = trailer.map(u32::from_le_bytes);
    if stored_bits != bits || u64::from(stored_length) != length {
        return Ok(None);
    }
    let mut crc = Hasher::new();
    disk.scan(&name, length + 8, &mut |chunk| crc.update(chunk))?;
    Ok((crc.finalize() == stored_crc).then_some(stored_length))
}

fn set_aside(disk: &mut dyn Disk, bits: u32) -> io::Result<String> {
    let name = file_name(bits);
    let aside = disk.name_for_damaged(&name)?;
    disk.rename(&name, &aside)?;
    Ok(aside)
}
