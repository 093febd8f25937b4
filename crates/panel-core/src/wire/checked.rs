//! Finds frames whose end is known by its CRC. It keeps the bytes, and a judge says where to cut.

use core::ops::Range;

use heapless::Vec;

use super::bare::Bare;
use super::deframer::{Cut, Extents};
use super::{Format, Framing, MAX_DATA, wrapped};
use crate::{Fault, Instant};

/// Header, opcode, data, CRC and tail.
const CAPACITY: usize = 1 + 1 + MAX_DATA + 2 + 4;
const SILENCE_MILLIS: u64 = 15;

/// Why a judge is asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Occasion {
    Byte,
    Silence,
    /// There is no room for another byte, so something must go.
    Full,
}

/// What the first bytes of the buffer are.
pub(super) enum Verdict {
    /// So many bytes are a cut with this body.
    Cut(usize, Range<usize>, Option<Fault>),
    /// So many are outside any frame.
    Noise(usize),
    /// So many are nothing to speak of.
    Drop(usize),
}

pub(crate) struct Checked {
    buffer: Vec<u8, CAPACITY>,
    /// How many bytes came before the buffer.
    start: u64,
    /// The bytes of the last cut, which is still on loan.
    lent: usize,
    /// Noise that has left the buffer, and is reported as one run.
    noise: u32,
    /// Whether the buffer may hold a cut.
    stirred: bool,
    last_byte: Option<Instant>,
    bare: Bare,
}

impl Checked {
    pub(super) const fn new() -> Self {
        Self {
            buffer: Vec::new(),
            start: 0,
            lent: 0,
            noise: 0,
            stirred: false,
            last_byte: None,
            bare: Bare::new(),
        }
    }

    pub(super) fn next(
        &mut self,
        input: &mut &[u8],
        format: Format,
        extents: Extents<'_>,
        now: Instant,
    ) -> Option<Cut<'_>> {
        loop {
            self.take_back();
            if self.stirred || self.buffer.is_full() {
                let occasion = if self.buffer.is_full() { Occasion::Full } else { Occasion::Byte };
                match self.judge(occasion, format, extents) {
                    Some(cut) => return Some(self.lend(cut)),
                    None => self.stirred = false,
                }
            }
            let _ = self.buffer.push(*input.split_off_first()?);
            self.last_byte = Some(now);
            self.stirred = match format.framing {
                Framing::Bare => self.bare.notice(&self.buffer, extents),
                _ => wrapped::notice(&self.buffer),
            };
        }
    }

    pub(super) fn deadline(&self) -> Option<Instant> {
        let waiting = self.buffer.len() > self.lent || self.noise > 0;
        self.last_byte.filter(|_| waiting).map(|last| last.after(SILENCE_MILLIS))
    }

    pub(super) fn silence(&mut self, format: Format, extents: Extents<'_>) -> Option<Cut<'_>> {
        self.last_byte = None;
        self.take_back();
        let cut = self.judge(Occasion::Silence, format, extents).or_else(|| self.take_noise())?;
        Some(self.lend(cut))
    }

    pub(super) fn pass(&mut self, count: usize) {
        self.start += count as u64;
    }

    pub(super) fn flush(&mut self) -> Option<Cut<'_>> {
        self.take_back();
        (self.lent, self.bare) = (self.buffer.len(), Bare::new());
        let unfinished = Fault::Unfinished(self.noise.saturating_add(self.lent as u32));
        let offset = self.start - u64::from(core::mem::take(&mut self.noise));
        (unfinished != Fault::Unfinished(0)).then_some(Cut { offset, body: &[], fault: Some(unfinished) })
    }

    /// The offset, body and fault of the next cut.
    fn judge(
        &mut self,
        mut occasion: Occasion,
        format: Format,
        extents: Extents<'_>,
    ) -> Option<(u64, Range<usize>, Option<Fault>)> {
        loop {
            let before = self.bare;
            let verdict = match format.framing {
                Framing::Bare => self.bare.judge(&self.buffer, occasion, extents),
                _ => wrapped::judge(&self.buffer, occasion),
            }?;
            match verdict {
                Verdict::Cut(..) | Verdict::Drop(_) if self.noise > 0 => {
                    self.bare = before;
                    return self.take_noise();
                }
                Verdict::Cut(length, body, fault) => {
                    self.lent = length;
                    return Some((self.start, body, fault));
                }
                Verdict::Noise(length) => {
                    (self.lent, self.noise) = (length, self.noise.saturating_add(length as u32))
                }
                Verdict::Drop(length) => self.lent = length,
            }
            self.take_back();
            if occasion == Occasion::Full {
                occasion = Occasion::Byte;
            }
        }
    }

    fn take_noise(&mut self) -> Option<(u64, Range<usize>, Option<Fault>)> {
        let count = core::mem::take(&mut self.noise);
        (count > 0).then(|| (self.start - u64::from(count), 0..0, Some(Fault::Noise(count))))
    }

    fn lend(&mut self, (offset, body, fault): (u64, Range<usize>, Option<Fault>)) -> Cut<'_> {
        self.stirred = true;
        Cut { offset, body: &self.buffer[body], fault }
    }

    fn take_back(&mut self) {
        if self.lent > 0 {
            self.buffer.drain(..self.lent);
            self.start += core::mem::take(&mut self.lent) as u64;
            self.bare.start_over(&self.buffer);
        }
    }
}
