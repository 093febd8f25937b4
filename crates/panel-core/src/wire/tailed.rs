//! Finds frames that end at their first tail.

use heapless::Vec;

use super::{Cut, Format, MAX_DATA};
use crate::Fault;

/// Opcode, data, CRC and tail.
const CAPACITY: usize = 1 + MAX_DATA + 2 + 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    BetweenFrames,
    InFrame,
    InForeignFrame,
}

#[derive(Debug)]
pub(crate) struct Tailed {
    place: Place,
    frame: Vec<u8, CAPACITY>,
    /// The frame's last four bytes, kept apart so that a tail is still found once `frame` is full.
    recent: u32,
    /// Where the current frame or run of noise began.
    start: u64,
    received: u64,
}

impl Tailed {
    pub(crate) const fn new() -> Self {
        Self { place: Place::BetweenFrames, frame: Vec::new(), recent: 0, start: 0, received: 0 }
    }

    /// Takes bytes from the front of `input` until they complete a cut, or run out.
    pub(crate) fn next(&mut self, input: &mut &[u8], format: Format) -> Option<Cut<'_>> {
        let tail = u32::from_be_bytes(format.tail());
        while let Some((&byte, rest)) = input.split_first() {
            let starts_frame = self.place == Place::BetweenFrames
                && (byte == format.header || format.starts_foreign_frame(byte));
            if starts_frame && self.pending() > 0 {
                return self.flush();
            }
            *input = rest;
            self.received += 1;
            if starts_frame {
                self.place = if byte == format.header { Place::InFrame } else { Place::InForeignFrame };
                self.recent = 0;
                self.frame.clear();
            } else if self.place != Place::BetweenFrames {
                self.recent = self.recent << 8 | u32::from(byte);
                // An overflow shows in the frame's length when its tail comes.
                let _ = self.frame.push(byte);
                if self.recent == tail && self.place == Place::InFrame {
                    return Some(self.close(format));
                } else if self.recent == tail {
                    self.reset();
                }
            }
        }
        None
    }

    /// Counts bytes that went elsewhere, between two frames.
    pub(crate) fn pass(&mut self, count: usize) {
        self.received += count as u64;
        self.reset();
    }

    /// Gives up on the bytes that have not made a frame yet.
    pub(crate) fn flush(&mut self) -> Option<Cut<'_>> {
        let offset = self.start;
        let count = self.pending();
        let place = self.place;
        self.reset();
        match place {
            Place::InFrame => Some(Cut { offset, body: &self.frame, fault: Some(Fault::Unfinished(count)) }),
            _ => (count > 0).then_some(Cut { offset, body: &[], fault: Some(Fault::Noise(count)) }),
        }
    }

    fn close(&mut self, format: Format) -> Cut<'_> {
        // All but the header and the tail.
        let offset = self.start;
        let length = self.pending() as usize - 5;
        self.reset();
        let body = match self.frame.get(..length) {
            Some(frame) if length <= 1 + MAX_DATA + 2 * usize::from(format.crc) => format.body(frame),
            _ => Err(Fault::Oversized),
        };
        let known = &self.frame[..length.min(self.frame.len())];
        match body {
            Ok([]) => Cut { offset, body: &[], fault: Some(Fault::TooShort) },
            Ok(body) => Cut { offset, body, fault: None },
            Err(fault) => Cut { offset, body: known, fault: Some(fault) },
        }
    }

    fn pending(&self) -> u32 {
        u32::try_from(self.received - self.start).unwrap_or(u32::MAX)
    }

    fn reset(&mut self) {
        self.place = Place::BetweenFrames;
        self.start = self.received;
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::wire::{Framing, TAIL};

    fn cuts(format: Format, mut input: &[u8]) -> Vec<(u64, Result<Vec<u8>, Fault>)> {
        let mut deframer = Tailed::new();
        let own = |cut: Cut<'_>| (cut.offset, cut.fault.map_or(Ok(cut.body.to_vec()), Err));
        let mut found = Vec::new();
        while let Some(cut) = deframer.next(&mut input, format) {
            found.push(own(cut));
        }
        found.extend(deframer.flush().map(own));
        found
    }

    fn frame(body: &[u8]) -> Vec<u8> {
        [&[0xAA], body, &TAIL].concat()
    }

    const CLASSIC: Format = Format::new(Framing::Classic);

    #[test]
    fn noise_is_one_fault_and_header_bytes_may_be_data() {
        let input = [&[1, 2, 3][..], &frame(&[0x40, 0xAA, 0xCC, 0x33, 0xCC]), &[0xAA, 0x52]].concat();
        let expected = [
            (0, Err(Fault::Noise(3))),
            (3, Ok(vec![0x40, 0xAA, 0xCC, 0x33, 0xCC])),
            (13, Err(Fault::Unfinished(2))),
        ];
        assert_eq!(cuts(CLASSIC, &input), expected);
    }

    #[test]
    fn the_limit_is_1024_data_bytes() {
        assert_eq!(cuts(CLASSIC, &frame(&[7; 1025])), [(0, Ok(vec![7; 1025]))]);
        for length in [1026, 1030, 5000] {
            let input = [frame(&vec![7; length]), frame(&[0x52])].concat();
            assert_eq!(
                cuts(CLASSIC, &input),
                [(0, Err(Fault::Oversized)), (length as u64 + 5, Ok(vec![0x52]))]
            );
        }
    }

    #[test]
    fn a_frame_needs_an_opcode() {
        assert_eq!(cuts(CLASSIC, &frame(&[])), [(0, Err(Fault::TooShort))]);
    }

    #[test]
    fn the_crc_covers_opcode_and_data() {
        let format = Format { crc: true, ..CLASSIC };
        assert_eq!(cuts(format, &frame(&[0x7C, 0, 0, 0x18, 0xB0])), [(0, Ok(vec![0x7C, 0, 0]))]);
        let wrong = Fault::WrongCrc { sent: 0x18B1, computed: 0x18B0 };
        assert_eq!(cuts(format, &frame(&[0x7C, 0, 0, 0x18, 0xB1])), [(0, Err(wrong))]);
    }

    #[test]
    fn frames_for_other_addresses_pass_in_silence() {
        let format = Format { header: 0xA3, ..Format::new(Framing::Addressed) };
        let input = [&frame(&[0x61, 0xA3, 0x62])[..], &[0xA3, 0x62], &TAIL].concat();
        assert_eq!(cuts(format, &input), [(8, Ok(vec![0x62]))]);
    }
}
