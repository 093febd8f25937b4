//! Cuts frames out of the byte stream and wraps replies. It knows no opcode.

mod bare;
mod checked;
mod deframer;
mod reply;
mod tailed;
mod wrapped;
mod xmodem;

use crate::built;
use crc::{CRC_16_MODBUS, Crc, NoTable};

pub(crate) use deframer::{Cut, Deframer, Extent};
pub use reply::Reply;

/// The most data bytes that a frame may have, besides its opcode and CRC.
pub const MAX_DATA: usize = 1024;

const TAIL: [u8; 4] = [0xCC, 0x33, 0xC3, 0x3C];

// Bit by bit: a table would cost 512 bytes of flash, and frames are short.
static MODBUS: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_MODBUS);

/// How a dialect marks its frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// `AA`, opcode, data, CRC-16/MODBUS if it is turned on, `CC 33 C3 3C`.
    Classic,
    /// The same on a shared bus: the header is an address from `A0` to `AF`.
    Addressed,
    /// Opcode, data, CRC-16/XMODEM. Frames end by their [length](crate::dialect::Command::with_length) or at silence.
    Bare,
    /// `AA`, opcode, data, CRC-16/XMODEM, `E4 1B 11 EE`.
    Wrapped,
}

impl Framing {
    /// Whether it takes the CRC to know where a frame ends.
    const fn is_checked(self) -> bool {
        !built::FIRST_TAIL_FRAMES || (built::DEFINITIONS && matches!(self, Self::Bare | Self::Wrapped))
    }
}

/// The framing, with the parts of it that a host can change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Format {
    pub(crate) framing: Framing,
    pub(crate) header: u8,
    pub(crate) crc: bool,
}

impl Format {
    pub(crate) const DEFAULT_HEADER: u8 = 0xAA;

    pub(crate) const fn new(framing: Framing) -> Self {
        Self { framing, header: Self::DEFAULT_HEADER, crc: framing.is_checked() }
    }

    fn starts_foreign_frame(self, byte: u8) -> bool {
        self.framing == Framing::Addressed && byte & 0xF0 == 0xA0
    }

    /// `bytes` without a header and a tail, if it has them. No opcode is the default header.
    pub(crate) fn strip(self, bytes: &[u8]) -> &[u8] {
        if self.framing.is_checked() {
            return bytes;
        }
        let bytes = bytes.strip_suffix(&self.tail()).unwrap_or(bytes);
        bytes.strip_prefix(&[Self::DEFAULT_HEADER]).or(bytes.strip_prefix(&[self.header])).unwrap_or(bytes)
    }

    fn tail(self) -> [u8; 4] {
        if self.framing == Framing::Wrapped { wrapped::TAIL } else { TAIL }
    }

    fn algorithm(self) -> &'static Crc<u16, NoTable> {
        if self.framing.is_checked() { &xmodem::XMODEM } else { &MODBUS }
    }

    /// The opcode and data of `frame`, once its CRC (if there is one) has been checked.
    fn body(self, frame: &[u8]) -> Result<&[u8], crate::Fault> {
        if !self.crc {
            return Ok(frame);
        }
        let (body, sent) = frame.split_last_chunk().ok_or(crate::Fault::TooShort)?;
        let sent = u16::from_be_bytes(*sent);
        let computed = self.algorithm().checksum(body);
        if sent == computed { Ok(body) } else { Err(crate::Fault::WrongCrc { sent, computed }) }
    }
}
