//! The files and the standard error of the machine that runs QEMU.

use core::ffi::CStr;
use core::fmt::{Display, Write};

use cortex_m_semihosting::nr::open::{R_BINARY, W_TRUNC_BINARY};
use cortex_m_semihosting::{debug, hio, syscall};

pub(crate) struct File(usize);

impl File {
    pub(crate) fn open(name: &CStr) -> Option<Self> {
        Self::with_mode(name, R_BINARY)
    }

    pub(crate) fn create(name: &CStr) -> Self {
        Self::with_mode(name, W_TRUNC_BINARY).expect("QEMU's working folder is writable")
    }

    /// Fills `buffer`, unless the file ends first.
    pub(crate) fn read(&mut self, buffer: &mut [u8]) -> Option<()> {
        // SAFETY: QEMU writes no more than the buffer's length.
        let unread = unsafe { syscall!(READ, self.0, buffer.as_mut_ptr(), buffer.len()) };
        (unread == 0).then_some(())
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        // SAFETY: QEMU only reads these bytes.
        let unwritten = unsafe { syscall!(WRITE, self.0, bytes.as_ptr(), bytes.len()) };
        assert!(unwritten == 0, "QEMU's working folder has no room");
    }

    fn with_mode(name: &CStr, mode: usize) -> Option<Self> {
        // SAFETY: QEMU only reads the name, which ends in a NUL.
        let handle = unsafe { syscall!(OPEN, name.as_ptr(), mode, name.count_bytes()) };
        (handle != usize::MAX).then_some(Self(handle))
    }
}

pub(crate) fn log(message: &dyn Display) {
    if let Ok(mut stream) = hio::hstderr() {
        writeln!(stream, "{message}").ok();
    }
}

/// Ends QEMU.
pub(crate) fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
