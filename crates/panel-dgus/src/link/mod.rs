//! The serial link: `5A A5`, a length, a command and its data, and a CRC if one is configured.

mod commands;
mod explain;
mod framer;

use crc::{CRC_16_MODBUS, Crc, NoTable};
use panel_core::Io;

pub(crate) use framer::Framer;

use crate::memory;

/// It covers the command and the data, and is sent low byte first.
const CRC: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_MODBUS);

/// Whether only a module sends this whole frame: an acknowledgement, or a read with its data.
#[cfg(feature = "alloc")]
pub(crate) fn is_reply(frame: &[u8]) -> bool {
    let body = frame.get(3..).unwrap_or_default();
    let checked =
        body.split_last_chunk().filter(|&(data, &crc)| CRC.checksum(data) == u16::from_le_bytes(crc));
    match checked.map_or(body, |(data, _)| data) {
        [0x80 | 0x82 | 0x84 | 0x86, b'O', b'K'] | [0x81 | 0x83 | 0x87, _, _, _, _, ..] => true,
        // DGUS I's answer with one register.
        [0x81, _, 1, _] => true,
        _ => false,
    }
}

/// How frames look, in both directions.
#[derive(Clone, Copy)]
pub(crate) struct Format {
    pub(crate) header: [u8; 2],
    pub(crate) has_crc: bool,
}

impl Format {
    /// The most bytes of command and data in a frame.
    pub(crate) fn most(self) -> usize {
        255 - 2 * usize::from(self.has_crc)
    }

    /// Sends a frame whose command and data are `head` and then `tail`, which must fit.
    pub(crate) fn send(self, io: &mut Io<'_>, head: &[u8], tail: &[u8]) {
        let length = head.len() + tail.len() + 2 * usize::from(self.has_crc);
        let board = io.board();
        board.send(&[self.header[0], self.header[1], length as u8]);
        board.send(head);
        board.send(tail);
        if self.has_crc {
            let mut crc = CRC.digest();
            crc.update(head);
            crc.update(tail);
            board.send(&crc.finalize().to_le_bytes());
        }
        board.end_reply();
    }

    /// Sends as many of `words` from `address` on as fit in a frame: the answer to a read, or an upload.
    pub(crate) fn send_variables(self, io: &mut Io<'_>, address: u32, words: usize) {
        let words = words.min((self.most() - 4) / 2);
        let mut data = [0; 250];
        memory::read(io, address, &mut data[..2 * words]);
        let [high, low] = (address as u16).to_be_bytes();
        self.send(io, &[0x83, high, low, words as u8], &data[..2 * words]);
    }
}
