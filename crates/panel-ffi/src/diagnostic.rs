//! Faults as text. It is a function of its own, so that firmware which never calls it links no messages.

use core::ffi::c_char;
use core::fmt::{self, Write};
use core::mem::{self, MaybeUninit};

use panel_core::Diagnostic;

use crate::pointer::{buffer, checked};
use crate::{PanelStatus, status};

/// A fault in the host's bytes.
#[derive(Debug)]
pub struct PanelDiagnostic {
    pub(crate) cause: Diagnostic,
}

/// Writes a diagnostic as a line of English and a NUL. If it is `PANEL_STATUS_SHORT`, `text` has as much
/// as fits, and still the NUL. It may be called from the `report` callback.
///
/// # Safety
///
/// `diagnostic` is the one that `report` is being given, and `text` has `capacity` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_describe(
    diagnostic: *const PanelDiagnostic,
    text: *mut c_char,
    capacity: usize,
) -> PanelStatus {
    status(|| {
        // SAFETY: this function's conditions.
        let (diagnostic, text) =
            unsafe { (checked(diagnostic)?.as_ref(), buffer(text.cast(), capacity)?.as_mut()) };
        let mut rest = CStringWriter(text);
        let written = write!(rest, "{}", diagnostic.cause);
        rest.0.first_mut().ok_or(PanelStatus::Short)?.write(0);
        written.or(Err(PanelStatus::Short))
    })
}

/// The rest of a C string, whose last byte is kept for the NUL.
struct CStringWriter<'a>(&'a mut [MaybeUninit<u8>]);

impl Write for CStringWriter<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if self.0.len() < 2 {
                return Err(fmt::Error);
            }
            self.0[0].write(byte);
            self.0 = &mut mem::take(&mut self.0)[1..];
        }
        Ok(())
    }
}
