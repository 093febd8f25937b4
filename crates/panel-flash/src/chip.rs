//! Bytes and headers with a CRC on a flash of any read and write size.

use crc::{CRC_32_ISO_HDLC, Crc, Digest, NoTable};
use embedded_storage::nor_flash::NorFlash;
use panel_core::StorageError;

/// Bit by bit, since a table would cost a kilobyte of flash.
pub(crate) static CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// How many bytes pass through the stack at a time.
pub(crate) const PIECE: usize = 32;

pub(crate) type Outcome<T = ()> = Result<T, StorageError>;

/// Drivers that move whole words, or use DMA, want their source aligned.
#[repr(align(4))]
struct Aligned<const WORD: usize>([u8; WORD]);

pub(crate) struct Chip<F, const WORD: usize> {
    pub(crate) flash: F,
    /// Bytes on their way to `at`.
    buffer: Aligned<WORD>,
    filled: usize,
    at: u32,
    /// Of all that was put since the last seek.
    digest: Digest<'static, u32, NoTable>,
}

impl<F: NorFlash, const WORD: usize> Chip<F, WORD> {
    /// The whole flash words that the buffer holds.
    const BATCH: usize = WORD / F::WRITE_SIZE * F::WRITE_SIZE;

    pub(crate) fn new(flash: F) -> Self {
        const {
            assert!(
                F::WRITE_SIZE <= WORD && F::READ_SIZE <= WORD,
                "this flash has larger words; raise FlashStorage's WORD parameter"
            );
        }
        Self { flash, buffer: Aligned([0; WORD]), filled: 0, at: 0, digest: CRC.digest() }
    }

    /// The room that `length` bytes take.
    pub(crate) const fn padded(length: u32) -> u32 {
        length.next_multiple_of(F::WRITE_SIZE as u32)
    }

    pub(crate) fn capacity(&self) -> u32 {
        self.flash.capacity().try_into().unwrap_or(u32::MAX)
    }

    #[inline(never)]
    pub(crate) fn read(&mut self, mut at: u32, mut bytes: &mut [u8]) -> Outcome {
        while !bytes.is_empty() {
            let skip = at as usize % F::READ_SIZE;
            let mut count = bytes.len() - bytes.len() % F::READ_SIZE;
            if skip == 0 && count > 0 {
                self.flash.read(at, &mut bytes[..count]).or(Err(StorageError::Device))?;
            } else {
                let word = &mut Aligned([0; WORD]).0[..F::READ_SIZE];
                self.flash.read(at - skip as u32, word).or(Err(StorageError::Device))?;
                count = bytes.len().min(F::READ_SIZE - skip);
                bytes[..count].copy_from_slice(&word[skip..][..count]);
            }
            at += count as u32;
            bytes = &mut bytes[count..];
        }
        Ok(())
    }

    /// One little-endian number.
    #[inline(never)]
    pub(crate) fn number(&mut self, at: u32) -> Outcome<u32> {
        let mut bytes = [0; 4];
        self.read(at, &mut bytes)?;
        Ok(u32::from_le_bytes(bytes))
    }

    #[inline(never)]
    pub(crate) fn checksum(&mut self, from: u32, to: u32) -> Outcome<u32> {
        let mut digest = CRC.digest();
        let mut piece = [0; PIECE];
        let mut at = from;
        while at < to {
            let piece = &mut piece[..((to - at) as usize).min(PIECE)];
            self.read(at, piece)?;
            digest.update(piece);
            at += piece.len() as u32;
        }
        Ok(digest.finalize())
    }

    /// Reads a header of at most eight numbers, and says whether the CRC after them holds.
    #[inline(never)]
    pub(crate) fn read_header(&mut self, at: u32, numbers: &mut [u32]) -> Outcome<bool> {
        let mut raw = [[0; 4]; 9];
        self.read(at, raw[..=numbers.len()].as_flattened_mut())?;
        for (number, bytes) in numbers.iter_mut().zip(&raw) {
            *number = u32::from_le_bytes(*bytes);
        }
        Ok(CRC.checksum(raw[..numbers.len()].as_flattened()) == u32::from_le_bytes(raw[numbers.len()]))
    }

    /// Writes a header and its CRC.
    #[inline(never)]
    pub(crate) fn write_header(&mut self, at: u32, numbers: &[u32]) -> Outcome {
        self.seek(at);
        for number in numbers {
            self.put(&number.to_le_bytes())?;
        }
        self.put(&self.crc().to_le_bytes())?;
        self.flush()
    }

    /// Starts a run of writes at the start of an erased word.
    pub(crate) fn seek(&mut self, at: u32) {
        self.at = at;
        self.filled = 0;
        self.digest = CRC.digest();
    }

    #[inline(never)]
    pub(crate) fn put(&mut self, bytes: &[u8]) -> Outcome {
        self.digest.update(bytes);
        for &byte in bytes {
            self.buffer.0[self.filled] = byte;
            self.filled += 1;
            if self.filled == Self::BATCH {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// The CRC of the run.
    pub(crate) fn crc(&self) -> u32 {
        self.digest.clone().finalize()
    }

    /// Writes what is left of the run, padded to a whole word.
    #[inline(never)]
    pub(crate) fn flush(&mut self) -> Outcome {
        let at = self.at;
        let length = Self::padded(self.filled as u32);
        if length == 0 {
            return Ok(());
        }
        self.buffer.0[self.filled..].fill(0xFF);
        self.at = at + length;
        self.filled = 0;
        self.flash.write(at, &self.buffer.0[..length as usize]).or(Err(StorageError::Device))
    }

    pub(crate) fn erase(&mut self, from: u32, to: u32) -> Outcome {
        self.flash.erase(from, to).or(Err(StorageError::Device))
    }
}
