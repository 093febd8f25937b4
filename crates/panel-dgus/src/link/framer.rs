//! Cuts the host's bytes into frames.

use core::mem;
use core::ops::Range;

use heapless::Vec;
use panel_core::{Fault, Instant, Io};

use super::{CRC, Format};

/// Half a frame is dropped after this silence, so that a host which repeats its request is heard.
const TIMEOUT_MILLIS: u64 = 500;

pub(crate) struct Frame {
    /// Its place among the host's bytes.
    pub(crate) span: Range<u64>,
    /// The command and its data.
    pub(crate) body: Vec<u8, 255>,
}

pub(crate) struct Framer {
    /// How many bytes the host has sent.
    offset: u64,
    /// How many of the last ones are of the frame that has begun.
    received: usize,
    /// How many before those were outside any frame, and have not been reported.
    noise: u32,
    length: usize,
    body: Vec<u8, 255>,
    last_byte_at: Instant,
}

impl Framer {
    pub(crate) const fn new() -> Self {
        let last_byte_at = Instant::from_millis(0);
        Self { offset: 0, received: 0, noise: 0, length: 0, body: Vec::new(), last_byte_at }
    }

    /// Takes bytes up to the end of a frame. Returns how many, and the frame if it is sound.
    pub(crate) fn push(&mut self, io: &mut Io<'_>, format: Format, bytes: &[u8]) -> (usize, Option<Frame>) {
        self.last_byte_at = io.now();
        for (index, &byte) in bytes.iter().enumerate() {
            self.offset += 1;
            self.received += 1;
            match self.received {
                1 if byte == format.header[0] => {}
                2 if byte == format.header[1] => self.report_noise(io),
                1 | 2 => {
                    let kept = usize::from(byte == format.header[0]);
                    self.noise = self.noise.saturating_add((self.received - kept) as u32);
                    self.received = kept;
                }
                3 => self.length = byte.into(),
                // There is room for any length.
                _ => _ = self.body.push(byte),
            }
            if self.received == 3 + self.length {
                return (index + 1, self.finish(io, format));
            }
        }
        (bytes.len(), None)
    }

    fn finish(&mut self, io: &mut Io<'_>, format: Format) -> Option<Frame> {
        let span = self.offset - mem::take(&mut self.received) as u64..self.offset;
        let mut body = mem::take(&mut self.body);
        if format.has_crc {
            let Some((data, &crc)) = body.split_last_chunk() else {
                io.reject(span.start, Fault::TooShort);
                return None;
            };
            let computed = CRC.checksum(data);
            if u16::from_le_bytes(crc) != computed {
                io.reject(span.start, Fault::WrongCrc { sent: u16::from_le_bytes(crc), computed });
                return None;
            }
            body.truncate(data.len());
        }
        Some(Frame { span, body })
    }

    fn report_noise(&mut self, io: &mut Io<'_>) {
        if self.noise > 0 {
            let start = self.offset - self.received as u64 - u64::from(self.noise);
            io.reject(start, Fault::Noise(mem::take(&mut self.noise)));
        }
    }

    /// When the bytes that have made no frame are to be given up.
    pub(crate) fn deadline(&self) -> Option<Instant> {
        (self.received > 0 || self.noise > 0).then(|| self.last_byte_at.after(TIMEOUT_MILLIS))
    }

    /// Reports the bytes that have made no frame, and forgets them.
    pub(crate) fn give_up(&mut self, io: &mut Io<'_>) {
        self.report_noise(io);
        if self.received > 0 {
            io.reject(self.offset - self.received as u64, Fault::Unfinished(self.received as u32));
        }
        self.received = 0;
        self.body.clear();
    }
}
