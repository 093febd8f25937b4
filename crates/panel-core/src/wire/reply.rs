//! Wraps replies on their way to the board.

use crc::{Digest, NoTable};

use super::format::{Format, Framing};
use crate::Board;

/// Where a dialect writes its replies. Header, CRC and tail are added here.
///
/// Nothing is buffered, so a reply may have any length. Starting a reply ends the one before.
pub struct Reply<'a> {
    board: &'a mut dyn Board,
    format: Format,
    open: Option<Envelope>,
}

struct Envelope {
    framed: bool,
    crc: Option<Digest<'static, u16, NoTable>>,
}

impl<'a> Reply<'a> {
    pub(crate) fn new(board: &'a mut dyn Board, format: Format) -> Self {
        Self { board, format, open: None }
    }

    /// Starts a frame with this opcode.
    pub fn frame(&mut self, opcode: u8) -> &mut Self {
        self.open(true, self.format.crc).bytes(&[opcode])
    }

    /// Starts a frame that has no CRC even when others do.
    pub fn frame_without_crc(&mut self, opcode: u8) -> &mut Self {
        self.open(true, false).bytes(&[opcode])
    }

    /// Starts a reply that has no header, CRC or tail.
    pub fn bare(&mut self) -> &mut Self {
        self.open(false, false)
    }

    /// Sends stored bytes. If they are a whole frame, it gets the address and the CRC that are in force.
    pub(crate) fn stored(&mut self, bytes: &[u8]) -> &mut Self {
        let frame = bytes
            .strip_prefix(&[Format::DEFAULT_HEADER])
            .and_then(|rest| rest.strip_suffix(self.format.tail()));
        match frame {
            // A table that was written for CRC mode has its CRCs already.
            Some(frame) => self.open(true, self.format.body(frame).is_err()).bytes(frame),
            None => self.bare().bytes(bytes),
        }
    }

    /// Adds bytes to the reply that was started last.
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        if let Some(envelope) = &mut self.open {
            if let Some(crc) = &mut envelope.crc {
                crc.update(bytes);
            }
            self.board.send(bytes);
        }
        self
    }

    /// Adds two bytes, high one first.
    pub fn word(&mut self, word: u16) -> &mut Self {
        self.bytes(&word.to_be_bytes())
    }

    fn open(&mut self, framed: bool, crc: bool) -> &mut Self {
        self.finish();
        let framed = framed && self.format.framing != Framing::Bare;
        if framed {
            self.board.send(&[self.format.header]);
        }
        self.open = Some(Envelope { framed, crc: crc.then(|| self.format.algorithm().digest()) });
        self
    }

    pub(crate) fn finish(&mut self) {
        let Some(envelope) = self.open.take() else { return };
        if let Some(crc) = envelope.crc {
            self.board.send(&crc.finalize().to_be_bytes());
        }
        if envelope.framed {
            self.board.send(self.format.tail());
        }
        self.board.end_reply();
    }
}
