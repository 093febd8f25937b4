//! The host's side of Levetop's two framings.

use crc::{CRC_16_XMODEM, Crc};

const XMODEM: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);
const HEADER: u8 = 0xAA;
const TAIL: [u8; 4] = [0xE4, 0x1B, 0x11, 0xEE];
const LONGEST_REPLY: usize = 10;

/// What the operator has done.
pub(super) enum TouchReport {
    /// The finger has lifted from the button with this number.
    Button(u8),
    /// The slider is at this percentage.
    Slider(u8),
}

pub(super) struct Wire {
    framed: bool,
    /// The last bytes from the panel that are not yet a reply.
    unread: Vec<u8>,
}

impl Wire {
    pub(super) fn new(framed: bool) -> Self {
        Self { framed, unread: Vec::new() }
    }

    pub(super) fn frame(&self, body: &[u8]) -> Vec<u8> {
        let crc = XMODEM.checksum(body).to_be_bytes();
        if self.framed { [&[HEADER], body, &crc, &TAIL].concat() } else { [body, &crc].concat() }
    }

    /// Takes a byte from the panel. A reply is found by its CRC, whatever came before it.
    pub(super) fn push(&mut self, byte: u8) -> Option<TouchReport> {
        if self.unread.len() == LONGEST_REPLY {
            self.unread.remove(0);
        }
        self.unread.push(byte);
        let body = match (self.framed, &self.unread[..]) {
            (true, reply @ [HEADER, ..]) => reply.get(1..4)?,
            (false, reply @ [.., 0x94, _, _, _, _]) => &reply[reply.len() - 5..][..3],
            (false, reply @ [.., opcode, _, _, _]) if *opcode != 0x94 => &reply[reply.len() - 4..][..2],
            _ => return None,
        };
        if !self.unread.ends_with(&self.frame(body)) {
            return None;
        }
        let touch = match *body {
            [0xA0, number, 0x30] | [number @ ..0x80, 0x00] => Some(TouchReport::Button(number)),
            [0x94, _, percent] => Some(TouchReport::Slider(percent)),
            _ => None,
        };
        self.unread.clear();
        touch
    }
}
