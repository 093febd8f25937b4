//! Judges frames that are only an opcode, data and a CRC.
//!
//! Most end by their length. One with a string ends at silence, or where its CRC holds and a whole
//! valid frame follows. After a fault, bytes are dropped until silence or a valid frame.

use super::checked::{Occasion, Verdict};
use super::deframer::{Extent, Extents};
use super::xmodem::{self, holds};

/// The opcode and the CRC.
const OVERHEAD: usize = 3;
/// The longest frame of fixed length that is looked for behind damage.
const LONGEST_FIXED: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Bare {
    /// Of the whole buffer.
    crc: u16,
    /// For how many bytes it has been zero. A run of zero bytes keeps it so, and ends no frame.
    zeros: u8,
    /// Whether the buffer starts with the rest of a fault that has been reported.
    excused: bool,
    /// Whether the frame at the start of the buffer has outlasted a silence.
    paused: bool,
}

impl Bare {
    pub(super) const fn new() -> Self {
        Self { crc: 0, zeros: 0, excused: false, paused: false }
    }

    /// Takes note that the buffer has lost its first bytes.
    pub(super) fn start_over(&mut self, bytes: &[u8]) {
        (self.crc, self.zeros, self.paused) = (xmodem::extend(0, bytes), 0, false);
    }

    /// Whether the last byte may have completed a cut.
    pub(super) fn notice(&mut self, bytes: &[u8], extents: Extents<'_>) -> bool {
        self.crc = xmodem::extend(self.crc, &bytes[bytes.len() - 1..]);
        self.zeros = if self.crc == 0 { self.zeros.saturating_add(1) } else { 0 };
        match extents(bytes[0]) {
            Extent::Fixed(data) if !self.excused => bytes.len() >= usize::from(data) + OVERHEAD,
            Extent::Open if !self.excused => (1..=3).contains(&self.zeros),
            _ => (OVERHEAD..=LONGEST_FIXED.min(bytes.len())).any(|length| {
                let last = &bytes[bytes.len() - length..];
                holds(last) && extents(last[0]) == Extent::Fixed((length - OVERHEAD) as u8)
            }),
        }
    }

    pub(super) fn judge(
        &mut self,
        bytes: &[u8],
        occasion: Occasion,
        extents: Extents<'_>,
    ) -> Option<Verdict> {
        let silent = occasion == Occasion::Silence;
        self.excused &= !(bytes.is_empty() && silent);
        let extent = extents(*bytes.first()?);
        let frame = |length| Some(Verdict::Cut(length, 0..length - 2, None));
        let next_frame =
            |from| (from..bytes.len()).find(|&start| measure(&bytes[start..], silent, extents).is_some());
        if self.excused || extent == Extent::Unknown {
            let found = next_frame(0);
            let keep = if silent { 0 } else { LONGEST_FIXED };
            let skipped = found.or_else(|| (occasion != Occasion::Byte).then(|| bytes.len() - keep))?;
            let excused = self.excused;
            self.excused &= found.is_none() && !silent;
            return match &bytes[..skipped] {
                _ if excused => Some(Verdict::Drop(skipped)),
                skipped if holds(skipped) => frame(skipped.len()),
                [_, _, _, ..] if found.is_none() && silent => {
                    Some(Verdict::Cut(skipped, 0..skipped, Some(xmodem::fault(bytes))))
                }
                _ => Some(Verdict::Noise(skipped)),
            };
        }
        if let Some(length) = measure(bytes, silent, extents) {
            return frame(length);
        }
        let broken = match extent {
            Extent::Fixed(data) => match bytes.get(..usize::from(data) + OVERHEAD) {
                Some(whole) if !self.paused => whole,
                // A USB adapter may pause inside a frame. If it was cut off, no reply is still awaited.
                whole if whole.is_some() || (silent && next_frame(1).is_some()) => {
                    self.excused = true;
                    return Some(Verdict::Noise(1));
                }
                _ => {
                    self.paused |= silent;
                    return None;
                }
            },
            _ if occasion == Occasion::Byte => return None,
            _ => match ends(bytes).last() {
                Some(length) => return frame(length),
                None => &bytes[..next_frame(1).unwrap_or(bytes.len())],
            },
        };
        // A byte may have been lost, so the next frame can begin inside this one.
        self.excused = true;
        Some(Verdict::Cut(1, 0..broken.len(), Some(xmodem::fault(broken))))
    }
}

/// The lengths at which a frame with a string could end.
fn ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let mut crc: u16 = 0;
    (1..=bytes.len()).filter(move |&length| {
        crc = xmodem::extend(crc, &bytes[length - 1..length]);
        crc == 0 && length > OVERHEAD
    })
}

/// The length of the valid frame that `bytes` begins with, if that is sure yet.
fn measure(bytes: &[u8], silent: bool, extents: Extents<'_>) -> Option<usize> {
    let fixed = |bytes: &[u8], data| {
        bytes.get(..usize::from(data) + OVERHEAD).filter(|frame| holds(frame)).map(<[u8]>::len)
    };
    let begins_with_frame = |bytes: &[u8]| match bytes.first().map(|&opcode| extents(opcode)) {
        Some(Extent::Fixed(data)) => fixed(bytes, data).is_some(),
        Some(Extent::Open) => ends(bytes).next().is_some(),
        Some(Extent::Unknown) => false,
        None => silent,
    };
    match extents(*bytes.first()?) {
        Extent::Fixed(data) => fixed(bytes, data),
        Extent::Open => ends(bytes).find(|&length| begins_with_frame(&bytes[length..])),
        Extent::Unknown => None,
    }
}
