//! The large memories, which lie outside the linker's RAM.

use core::slice;

pub(crate) struct Memory {
    /// What the host can address.
    pub(crate) ram: &'static mut [u8],
    pub(crate) pixels: &'static mut [u16],
    /// Where QEMU loads the image that `panel pack` has made.
    pub(crate) flash: &'static mut [u8],
}

const FLASH_BYTES: usize = 4 << 20;

impl Memory {
    /// # Safety
    ///
    /// It must be called only once.
    pub(crate) unsafe fn take() -> Self {
        // SAFETY: the board has RAM at all three, which QEMU initialises. They overlap nothing.
        unsafe {
            Self {
                ram: slice::from_raw_parts_mut(0x2001_0000 as *mut u8, 960 << 10),
                pixels: slice::from_raw_parts_mut(0x2010_0000 as *mut u16, (3 << 20) / 2),
                flash: slice::from_raw_parts_mut(0x2100_0000 as *mut u8, FLASH_BYTES),
            }
        }
    }
}
