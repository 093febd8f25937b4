//! The entries of the user data's log, as bytes.

use std::io;

use crc32fast::Hasher;

use super::disk::{CHUNK, Disk};
use super::pages::{Change, Pages};

/// The erased range, the address, the data's length, the data's CRC and the header's CRC.
const HEADER: usize = 24;
/// The most data in one entry.
pub(super) const MAX_LENGTH: usize = 1 << 20;

/// The entry for `change`, valid only at `offset` in the log.
pub(super) fn encode(change: &Change<'_>, offset: u64) -> Vec<u8> {
    let Change { erase, address, data } = change;
    let words = [erase.start, erase.end, *address, data.len() as u32, crc32fast::hash(data)];
    let mut entry = words.map(u32::to_le_bytes).concat();
    entry.extend(header_crc(&entry, offset).to_le_bytes());
    entry.extend_from_slice(data);
    entry
}

/// Covering the offset keeps user data that looks like an entry from passing for one.
fn header_crc(words: &[u8], offset: u64) -> u32 {
    let mut crc = Hasher::new();
    crc.update(&offset.to_le_bytes());
    crc.update(words);
    crc.finalize()
}

/// What a log holds.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) pages: Pages,
    /// Where the next entry goes. Anything after it is a write that was cut short.
    pub(super) end: u64,
    /// How many bytes belong to no valid entry.
    pub(super) damaged: u64,
}

/// Applies every valid entry of the log called `name`, also those that follow damage.
pub(super) fn replay(disk: &mut dyn Disk, name: &str) -> io::Result<Contents> {
    let mut log = Contents::default();
    let length = match disk.length(name) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => 0,
        length => length?,
    };
    let mut reader = Reader { disk, name, length, start: 0, bytes: Vec::new() };
    while let Some(header) = reader.get(log.end, HEADER)? {
        let words = header.as_chunks().0;
        let [erase_start, erase_end, address, count, data_crc, crc] =
            std::array::from_fn(|index| u32::from_le_bytes(words[index]));
        if count as usize > MAX_LENGTH || crc != header_crc(&header[..HEADER - 4], log.end) {
            log.damaged += 1;
            log.end += 1;
            continue;
        }
        let Some(data) = reader.get(log.end + HEADER as u64, count as usize)? else { break };
        let change = Change { erase: erase_start..erase_end, address, data };
        let size = (HEADER + data.len()) as u64;
        if change.fits() && crc32fast::hash(data) == data_crc {
            log.pages.apply(&change);
        } else {
            log.damaged += size;
        }
        log.end += size;
    }
    Ok(log)
}

/// Reads forward through a file without holding all of it.
struct Reader<'a> {
    disk: &'a mut dyn Disk,
    name: &'a str,
    length: u64,
    start: u64,
    bytes: Vec<u8>,
}

impl Reader<'_> {
    /// `count` bytes from `offset`, unless the file ends first.
    fn get(&mut self, offset: u64, count: usize) -> io::Result<Option<&[u8]>> {
        let end = offset + count as u64;
        if end > self.length {
            return Ok(None);
        }
        if end > self.start + self.bytes.len() as u64 {
            self.start = offset;
            self.bytes.resize((self.length - offset).min(count.max(CHUNK) as u64) as usize, 0);
            self.disk.read(self.name, offset, &mut self.bytes)?;
        }
        Ok(Some(&self.bytes[(offset - self.start) as usize..][..count]))
    }
}
