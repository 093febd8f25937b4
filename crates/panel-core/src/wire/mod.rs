//! Cuts frames out of the byte stream and wraps replies. It knows no opcode.

mod deframer;
mod reply;

use crc::{CRC_16_MODBUS, Crc, NoTable};

pub(crate) use deframer::{Cut, Deframer};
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
        Self { framing, header: Self::DEFAULT_HEADER, crc: false }
    }

    fn starts_foreign_frame(self, byte: u8) -> bool {
        self.framing == Framing::Addressed && byte & 0xF0 == 0xA0
    }

    /// `bytes` without a header and a tail, if it has them. No opcode is the default header.
    pub(crate) fn strip(self, bytes: &[u8]) -> &[u8] {
        let bytes: &[u8] = bytes.strip_suffix(&self.tail()).unwrap_or(bytes);
        bytes.strip_prefix(&[Self::DEFAULT_HEADER]).or(bytes.strip_prefix(&[self.header])).unwrap_or(bytes)
    }

    fn tail(self) -> [u8; 4] {
        TAIL
    }

    fn algorithm(self) -> &'static Crc<u16, NoTable> {
        &MODBUS
    }

    /// The opcode and data of `frame`, once its CRC (if there is one) has been checked.
    fn body(self, frame: &[u8]) -> Result<&[u8], crate::Fault> {
        if !self.crc {
            return Ok(frame);
        }
        let (body, sent): (&[u8], &[u8; 2]) = frame.split_last_chunk().ok_or(crate::Fault::TooShort)?;
        let (sent, computed): (u16, u16) = (u16::from_be_bytes(*sent), self.algorithm().checksum(body));
        if sent == computed { Ok(body) } else { Err(crate::Fault::WrongCrc { sent, computed }) }
    }
}
