//! Cuts instructions from the stream: plain or with a CRC, and perhaps with an address.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::BUFFER;
use crate::crc;
use crate::failure::Failure;

const PLAIN_END: u32 = 0xFF_FFFF;
const CRC_END: u32 = 0x01FE_FEFE;
const BROADCAST: [u8; 2] = [0xFF; 2];

pub(super) struct Frame {
    /// Where it lies among the host's bytes.
    pub(super) span: Range<u64>,
    bytes: Vec<u8>,
    text: Range<usize>,
    /// Whether it has this module's address, or needs none.
    pub(super) is_ours: bool,
    pub(super) crc_failure: Option<Failure>,
}

impl Frame {
    /// The instruction, with no address, CRC or terminator.
    pub(super) fn text(&self) -> &[u8] {
        &self.bytes[self.text.clone()]
    }

    pub(super) fn length(&self) -> usize {
        self.bytes.len()
    }
}

pub(super) enum Cut {
    None,
    Frame(Frame),
    /// The instruction that began at this offset is too long. The rest of it is skipped.
    Overflow(u64),
}

#[derive(Default)]
pub(super) struct Deframer {
    bytes: Vec<u8>,
    start: u64,
    /// How many bytes the instruction has so far, of which at most [`BUFFER`] are kept.
    length: usize,
    /// The last four of them.
    tail: u32,
}

impl Deframer {
    /// Takes bytes, the first of which is at `offset`, until something comes of them.
    pub(super) fn push(&mut self, bytes: &[u8], offset: u64, address: u16) -> (usize, Cut) {
        if self.length == 0 {
            self.start = offset;
        }
        let (mut taken, mut has_ended) = (0, false);
        for &byte in bytes {
            taken += 1;
            self.tail = self.tail << 8 | u32::from(byte);
            has_ended = self.tail & PLAIN_END == PLAIN_END || self.tail == CRC_END;
            if has_ended || self.length.saturating_add(taken) == BUFFER + 1 {
                break;
            }
        }
        let had_overflowed = self.length > BUFFER;
        self.length = self.length.saturating_add(taken);
        if self.length <= BUFFER {
            self.bytes.extend_from_slice(&bytes[..taken]);
        }
        let cut = match (self.length > BUFFER, has_ended) {
            (true, _) if !had_overflowed => Cut::Overflow(self.start),
            (false, true) => Cut::Frame(self.frame(address)),
            _ => Cut::None,
        };
        if has_ended {
            self.abandon();
        }
        (taken, cut)
    }

    fn frame(&mut self, address: u16) -> Frame {
        let bytes = mem::take(&mut self.bytes);
        let (mut body, mut crc_failure) = (&bytes[..bytes.len() - 3], None);
        if self.tail == CRC_END
            && let [checked @ .., low, high, _] = body
        {
            let (sent, computed) = (u16::from_le_bytes([*low, *high]), crc::line(u16::MAX, checked));
            (body, crc_failure) = (checked, (sent != computed).then_some(Failure::Crc { sent, computed }));
        }
        let (start, is_ours) = match address {
            // Uploaders broadcast whatever the mode.
            0 => (body.iter().take_while(|&&byte| byte == 0xFF).count(), true),
            _ => {
                (body.len().min(2), body.starts_with(&address.to_le_bytes()) || body.starts_with(&BROADCAST))
            }
        };
        let span = self.start..self.start + self.length as u64;
        Frame { span, text: start..body.len(), is_ours, crc_failure, bytes }
    }

    /// Takes a frame's memory back for the next one.
    pub(super) fn recycle(&mut self, frame: Frame) {
        self.bytes = frame.bytes;
        self.bytes.clear();
    }

    /// Forgets the instruction so far, and returns its offset and length if there is one.
    pub(super) fn abandon(&mut self) -> Option<(u64, usize)> {
        self.bytes.clear();
        self.tail = 0;
        Some((self.start, mem::take(&mut self.length))).filter(|&(_, length)| length > 0)
    }
}
