//! The calls on a COM port. Reads and writes block, for a limited time.

use std::io::{self, ErrorKind};
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::ptr;

use serial2::os::windows::CommTimeouts;
use serial2::{KeepSettings, SerialPort, Settings};
use windows_sys::Win32::Devices::Communication::{COMSTAT, ClearCommError};
use windows_sys::Win32::Foundation::{
    ERROR_INVALID_FUNCTION, ERROR_INVALID_PARAMETER, ERROR_NOT_SUPPORTED, ERROR_OPERATION_ABORTED,
    ERROR_SHARING_VIOLATION, FALSE,
};

use crate::link::PortFault;

/// Plain limits, in milliseconds. The setting for "return what has come" is not honoured by Wine.
const TIMEOUTS: CommTimeouts = CommTimeouts {
    read_interval_timeout: 0,
    read_total_timeout_multiplier: 0,
    read_total_timeout_constant: 100,
    write_total_timeout_multiplier: 0,
    write_total_timeout_constant: 5000,
};
/// Few enough bytes to leave within the limit at 600 baud.
pub(super) const WRITE_SIZE: usize = 256;

/// Opens a port, which Windows gives to one program at a time.
pub(crate) fn open_port(device: &Path) -> io::Result<SerialPort> {
    // serial2 adds the prefix itself, so COM10 and above need none.
    let name = device.to_string_lossy();
    let line = SerialPort::open(name.trim_start_matches(r"\\.\").trim_end_matches(':'), KeepSettings)?;
    line.set_windows_timeouts(&TIMEOUTS)?;
    Ok(line)
}

/// Raises DTR and RTS as Unix does, for USB boards that send nothing without. A framing error must not
/// stop the port, whatever its last user chose.
pub(crate) fn adjust_line(settings: &mut Settings) {
    const DTR_ON: u32 = 1 << 4;
    const RTS_ON: u32 = 1 << 12;
    const ABORT_ON_ERROR: u32 = 1 << 14;
    let flags = &mut settings.as_raw_dbc_mut()._bitfield;
    *flags = *flags & !ABORT_ON_ERROR | DTR_ON | RTS_ON;
}

pub(crate) fn port_fault(cause: &io::Error) -> PortFault {
    match (cause.kind(), cause.raw_os_error().map(i32::cast_unsigned)) {
        (ErrorKind::NotFound, _) => PortFault::Missing,
        (_, Some(ERROR_INVALID_FUNCTION | ERROR_INVALID_PARAMETER | ERROR_NOT_SUPPORTED)) => {
            PortFault::NotAPort
        }
        (ErrorKind::PermissionDenied, _) | (_, Some(ERROR_SHARING_VIOLATION)) => {
            PortFault::Busy("close that program, such as a terminal or the vendor's tool")
        }
        _ => PortFault::Other,
    }
}

/// Reads what the driver holds, or else waits a short time for one byte. Returns 0 if none comes.
pub(super) fn read(line: &SerialPort, buffer: &mut [u8]) -> io::Result<usize> {
    let mut status = COMSTAT::default();
    // SAFETY: the port is open, and the place for its errors may be null.
    if unsafe { ClearCommError(line.as_raw_handle(), ptr::null_mut(), &mut status) } == FALSE {
        return Err(io::Error::last_os_error());
    }
    let count = (status.cbInQue as usize).max(1).min(buffer.len());
    match line.read(&mut buffer[..count]) {
        Ok(0) => Err(ErrorKind::UnexpectedEof.into()),
        read => zero_on_timeout(read),
    }
}

/// Returns how many bytes the driver has taken in the time.
pub(super) fn write(line: &SerialPort, bytes: &[u8]) -> io::Result<usize> {
    zero_on_timeout(line.write(bytes))
}

/// An aborted transfer has the same kind of error as a timeout, but means that the adapter was unplugged.
fn zero_on_timeout(outcome: io::Result<usize>) -> io::Result<usize> {
    match outcome {
        Err(error)
            if error.kind() == ErrorKind::TimedOut
                && error.raw_os_error() != Some(ERROR_OPERATION_ABORTED.cast_signed()) =>
        {
            Ok(0)
        }
        outcome => outcome,
    }
}
