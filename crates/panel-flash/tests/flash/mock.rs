//! A NOR flash that panics at any misuse, counts its work, and can lose power.

use std::cell::RefCell;
use std::rc::Rc;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use panel_core::{Key, Storage, StorageError};
use panel_flash::{Check, FlashStorage, ImageBuilder};

pub(crate) const ASSET: Key = Key::Library(1);

/// How much of the operation that is cut takes place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tear {
    /// Nothing that shows, though the words are no longer fit to write.
    Unseen,
    FirstHalf,
    SecondHalf,
    SomeBits,
    All,
}

#[derive(Clone, Default)]
pub(crate) struct Cells {
    pub(crate) bytes: Vec<u8>,
    spent: Vec<bool>,
    /// The address of each block that was erased.
    pub(crate) erases: Vec<u32>,
    pub(crate) changes: usize,
    pub(crate) reads: usize,
    pub(crate) cut: Option<(usize, Tear)>,
    pub(crate) off: bool,
}

#[derive(Clone)]
pub(crate) struct Mock<const R: usize, const W: usize, const E: usize>(pub(crate) Rc<RefCell<Cells>>);

pub(crate) type Serial = Mock<1, 1, 4096>;
pub(crate) type Mounted<const R: usize, const W: usize, const E: usize> =
    FlashStorage<Mock<R, W, E>, 72, 256>;

impl<const R: usize, const W: usize, const E: usize> Mock<R, W, E> {
    pub(crate) fn holding(bytes: Vec<u8>) -> Self {
        let spent = bytes.iter().map(|&byte| byte != 0xFF).collect();
        Self(Rc::new(RefCell::new(Cells { bytes, spent, ..Cells::default() })))
    }

    /// One sector of image, with `ASSET` in it, and `sectors` writable ones.
    pub(crate) fn packed(sector: u32, sectors: u32) -> Self {
        let mut builder = ImageBuilder::new(sector).unwrap();
        builder.record(ASSET, b"asset".into());
        Self::holding(builder.build(sector * (1 + sectors)).unwrap())
    }

    pub(crate) fn copy(&self) -> Self {
        Self(Rc::new(RefCell::new(self.0.borrow().clone())))
    }

    pub(crate) fn mount(&self) -> Mounted<R, W, E> {
        FlashStorage::mount_with(self.clone(), Check::Everything)
    }

    /// Writes `data`, or erases.
    fn change(&mut self, at: usize, length: usize, data: Option<&[u8]>) -> Result<(), NorFlashErrorKind> {
        let cells = &mut *self.0.borrow_mut();
        if cells.off {
            return Err(NorFlashErrorKind::Other);
        }
        let tear = cells.cut.filter(|&(when, _)| when == cells.changes).map(|(_, tear)| tear);
        let mut random = fastrand::Rng::with_seed(cells.changes as u64);
        (cells.changes, cells.off) = (cells.changes + 1, tear.is_some());
        for i in 0..length {
            assert!(data.is_none() || !cells.spent[at + i], "byte {} is written twice", at + i);
            let done = match tear {
                None | Some(Tear::All) => 0xFF,
                Some(Tear::FirstHalf) if i < length / 2 => 0xFF,
                Some(Tear::SecondHalf) if i >= length / 2 => 0xFF,
                Some(Tear::SomeBits) => random.u8(..),
                _ => 0,
            };
            cells.bytes[at + i] = cells.bytes[at + i] & !done | data.map_or(0xFF, |data| data[i]) & done;
            cells.spent[at + i] = data.is_some() || tear.is_some();
        }
        if cells.off { Err(NorFlashErrorKind::Other) } else { Ok(()) }
    }
}

impl<const R: usize, const W: usize, const E: usize> ErrorType for Mock<R, W, E> {
    type Error = NorFlashErrorKind;
}

impl<const R: usize, const W: usize, const E: usize> ReadNorFlash for Mock<R, W, E> {
    const READ_SIZE: usize = R;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_read(self, offset, bytes.len()).unwrap();
        let mut cells = self.0.borrow_mut();
        cells.reads += 1;
        bytes.copy_from_slice(&cells.bytes[offset as usize..][..bytes.len()]);
        if cells.off { Err(NorFlashErrorKind::Other) } else { Ok(()) }
    }

    fn capacity(&self) -> usize {
        self.0.borrow().bytes.len()
    }
}

impl<const R: usize, const W: usize, const E: usize> NorFlash for Mock<R, W, E> {
    const WRITE_SIZE: usize = W;
    const ERASE_SIZE: usize = E;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_erase(self, from, to).unwrap();
        (from..to).step_by(E).try_for_each(|block| {
            self.0.borrow_mut().erases.push(block);
            self.change(block as usize, E, None)
        })
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), NorFlashErrorKind> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        self.change(offset as usize, bytes.len(), Some(bytes))
    }
}

pub(crate) fn put(storage: &mut dyn Storage, key: Key, bytes: &[u8]) -> Result<(), StorageError> {
    storage.begin(key)?;
    bytes.chunks(333).try_for_each(|piece| storage.append(piece))?;
    storage.commit()
}

pub(crate) fn get(storage: &mut dyn Storage, key: Key) -> Result<Vec<u8>, StorageError> {
    let mut bytes = vec![0; storage.length(key)? as usize];
    storage.read(key, 0, &mut bytes).map(|()| bytes)
}

pub(crate) fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}
