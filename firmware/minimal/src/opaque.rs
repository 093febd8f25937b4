//! A board and a storage that the optimiser cannot see through.

use core::hint::black_box;
use core::ops::Range;

use panel_core::{Board, Diagnostic, Key, Storage, StorageError};

const REGISTER: *mut u32 = 0x4000_0000 as *mut u32;
const EXTERNAL_RAM: *mut u16 = 0x6000_0000 as *mut u16;

pub(crate) fn input() -> u32 {
    // SAFETY: an aligned address in the peripheral region, apart from all of Rust's memory.
    unsafe { REGISTER.read_volatile() }
}

pub(crate) fn output(value: u32) {
    // SAFETY: as in `input`.
    unsafe { REGISTER.write_volatile(value) }
}

/// The framebuffer, outside the RAM that is counted.
///
/// # Safety
///
/// It must be called only once.
pub(crate) unsafe fn pixels() -> &'static mut [u16] {
    // SAFETY: nothing else refers to the external RAM.
    unsafe { core::slice::from_raw_parts_mut(EXTERNAL_RAM, input() as usize) }
}

pub(crate) struct Opaque;

impl Board for Opaque {
    fn send(&mut self, bytes: &[u8]) {
        black_box(bytes);
    }

    fn set_baud(&mut self, baud: u32) {
        output(baud);
    }

    fn set_backlight(&mut self, level: u16) {
        output(level.into());
    }

    fn set_buzzer(&mut self, on: bool) {
        output(on.into());
    }

    fn ram(&mut self) -> &mut [u8] {
        black_box(&mut [])
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        black_box(diagnostic);
    }
}

impl Storage for Opaque {
    fn length(&mut self, key: Key) -> Result<u32, StorageError> {
        answer(key).map(|()| input())
    }

    fn read(&mut self, key: Key, offset: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        answer((key, offset, buffer))
    }

    fn begin(&mut self, key: Key) -> Result<(), StorageError> {
        answer(key)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), StorageError> {
        answer(bytes)
    }

    fn commit(&mut self) -> Result<(), StorageError> {
        answer(())
    }

    fn read_user(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        answer((address, buffer))
    }

    fn write_user(&mut self, erase: Range<u32>, address: u32, data: &[u8]) -> Result<(), StorageError> {
        answer((erase, address, data))
    }
}

/// Seems to use the arguments, and to fail in any way.
fn answer<T>(arguments: T) -> Result<(), StorageError> {
    black_box(arguments);
    black_box(Ok(()))
}
