//! User flash and whole records.

use crate::built;

use super::{Engine, Outcome};
use crate::dialect::Region;
use crate::op::Bank;
use crate::{Event, Fault, Key, Storage, StorageError};

/// Passes the storing of something that is also kept in RAM, on a module that has no flash.
pub(super) fn if_there_is_flash(stored: Outcome) -> Outcome {
    if stored == Err(Fault::NotStored(StorageError::NoFlash)) { Ok(()) } else { stored }
}

pub(super) fn keep(storage: &mut dyn Storage, key: Key, bytes: &[u8]) -> Outcome {
    storage
        .begin(key)
        .and_then(|()| storage.append(bytes))
        .and_then(|()| storage.commit())
        .map_err(Fault::NotStored)
}

impl Engine<'_> {
    pub(super) fn keep(&mut self, key: Key, bytes: &[u8]) -> Outcome {
        keep(self.storage, key, bytes)
    }

    /// A record of `N` bytes, if there is one.
    pub(super) fn recall<const N: usize>(&mut self, key: Key) -> Result<Option<[u8; N]>, Fault> {
        let mut record = [0; N];
        match self.storage.read(key, 0, &mut record) {
            Ok(()) => Ok(Some(record)),
            Err(StorageError::Missing) => Ok(None),
            Err(error) => Err(Fault::Unreadable(key, error)),
        }
    }

    /// The region that holds `address`, and how many of its bytes are left from there.
    fn region(&self, address: u32) -> Result<(Region, u32), Fault> {
        let holds = |region: &&Region| (region.start..region.end).contains(&address);
        let region = self.profile().user_flash.iter().find(holds);
        region.map(|region| (*region, region.end - address)).ok_or(Fault::OutOfRange("address", address))
    }

    pub(super) fn write_flash(&mut self, address: u32, data: &[u8]) -> Outcome {
        built::require(built::USER_FLASH)?;
        let (region, room) = self.region(address)?;
        if data.len() as u32 > room {
            return Err(Fault::Unsupported("the data runs past the end of its flash area; wrote nothing"));
        }
        let Some(block) = region.block else {
            self.storage.write_user(0..0, address, data).map_err(Fault::NotStored)?;
            return self.answer(Event::Stored);
        };
        // Up to the start of a block, which is erased, bits can only be cleared.
        let boundary = address.next_multiple_of(block.get());
        let before = data.len().min((boundary - address) as usize);
        let result = self.scratch.bytes().get_mut(..data.len()).ok_or(Fault::Oversized)?;
        result.copy_from_slice(data);
        self.storage.read_user(address, &mut result[..before]).map_err(Fault::NotStored)?;
        result[..before].iter_mut().zip(data).for_each(|(old, new)| *old &= new);
        let end = (address + data.len() as u32).next_multiple_of(block.get());
        let erase = if before < data.len() { boundary..end } else { 0..0 };
        self.storage.write_user(erase, address, result).map_err(Fault::NotStored)?;
        let exact = result == data;
        self.emit(Event::Stored);
        if exact {
            Ok(())
        } else {
            Err(Fault::Unsupported("these bytes were not erased, so the write could only clear bits"))
        }
    }

    pub(super) fn read_flash(&mut self, address: u32, count: u16) -> Outcome {
        built::require(built::USER_FLASH)?;
        let region = self.region(address);
        let count = region.map_or(0, |(_, room)| room.min(count.into()));
        let mut outcome = region.map(drop);
        let event = Event::Data { bank: Bank::Flash, address, count: count as u16 };
        let mut reply = super::link::start_reply(self.board, self.module, self.state, &event);
        let buffer = self.scratch.bytes();
        let piece = buffer.len();
        for done in (0..count).step_by(piece) {
            let bytes = &mut buffer[..piece.min((count - done) as usize)];
            if self.storage.read_user(address + done, bytes).is_err() {
                // The length has been sent, so the reply must have that many bytes.
                bytes.fill(0xFF);
                outcome = Err(Fault::Unsupported("the user flash could not be read; sent FF in its place"));
            }
            reply.bytes(bytes);
        }
        reply.finish();
        outcome
    }
}
