//! Finds frames that are only an opcode, data and a CRC.
//!
//! Most end by their length. One with a string ends at silence, or where its CRC is valid and a whole
//! valid frame follows. After a fault, bytes are dropped until silence or a valid frame.

use super::segment::{DataLength, Lengths, Split, Trigger};
use super::xmodem::{self, is_valid};

/// The opcode and the CRC.
const OVERHEAD: usize = 3;
/// The longest frame of fixed length that is looked for behind damage.
const LONGEST_FIXED: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Bare {
    /// The CRC of the whole buffer.
    crc: u16,
    /// For how many bytes it has been zero. A run of zero bytes keeps it so, and ends no frame.
    zeros: u8,
    /// Whether the buffer starts with the rest of a fault that has been reported.
    resyncing: bool,
    /// Whether the frame at the start of the buffer has outlasted a silence.
    paused: bool,
}

impl Bare {
    pub(super) const fn new() -> Self {
        Self { crc: 0, zeros: 0, resyncing: false, paused: false }
    }

    /// Call it when bytes have been removed from the front of the buffer.
    pub(super) fn restart(&mut self, bytes: &[u8]) {
        *self = Self { crc: xmodem::extend(0, bytes), resyncing: self.resyncing, ..Self::new() };
    }

    /// Whether the last byte may have completed a segment.
    pub(super) fn may_be_complete(&mut self, bytes: &[u8], lengths: Lengths<'_>) -> bool {
        self.crc = xmodem::extend(self.crc, &bytes[bytes.len() - 1..]);
        self.zeros = if self.crc == 0 { self.zeros.saturating_add(1) } else { 0 };
        match lengths(bytes[0]) {
            DataLength::Fixed(data) if !self.resyncing => bytes.len() >= usize::from(data) + OVERHEAD,
            DataLength::Variable if !self.resyncing => (1..=3).contains(&self.zeros),
            _ => (OVERHEAD..=LONGEST_FIXED.min(bytes.len())).any(|length| {
                let last = &bytes[bytes.len() - length..];
                is_valid(last) && lengths(last[0]) == DataLength::Fixed((length - OVERHEAD) as u8)
            }),
        }
    }

    pub(super) fn scan(&mut self, bytes: &[u8], trigger: Trigger, lengths: Lengths<'_>) -> Option<Split> {
        let silent = trigger == Trigger::Silence;
        self.resyncing &= !(bytes.is_empty() && silent);
        let expected = lengths(*bytes.first()?);
        let frame = |length| Some(Split::Segment(length, 0..length - 2, None));
        let next_frame =
            |from| (from..bytes.len()).find(|&start| measure(&bytes[start..], silent, lengths).is_some());
        if self.resyncing || expected == DataLength::Unknown {
            let found = next_frame(0);
            let keep = if silent { 0 } else { LONGEST_FIXED };
            let skipped = found.or_else(|| (trigger != Trigger::Byte).then(|| bytes.len() - keep))?;
            let resyncing = self.resyncing;
            self.resyncing &= found.is_none() && !silent;
            return match &bytes[..skipped] {
                _ if resyncing => Some(Split::Discard(skipped)),
                skipped if is_valid(skipped) => frame(skipped.len()),
                [_, _, _, ..] if found.is_none() && silent => {
                    Some(Split::Segment(skipped, 0..skipped, Some(xmodem::fault(bytes))))
                }
                _ => Some(Split::Noise(skipped)),
            };
        }
        if let Some(length) = measure(bytes, silent, lengths) {
            return frame(length);
        }
        let broken = match expected {
            DataLength::Fixed(data) => match bytes.get(..usize::from(data) + OVERHEAD) {
                Some(whole) if !self.paused => whole,
                // A USB adapter may pause inside a frame. If it was cut off, no reply is still awaited.
                whole if whole.is_some() || (silent && next_frame(1).is_some()) => {
                    self.resyncing = true;
                    return Some(Split::Noise(1));
                }
                _ => {
                    self.paused |= silent;
                    return None;
                }
            },
            _ if trigger == Trigger::Byte => return None,
            _ => match ends(bytes).last() {
                Some(length) => return frame(length),
                // A frame with no data.
                None if is_valid(bytes) => return frame(bytes.len()),
                None => &bytes[..next_frame(1).unwrap_or(bytes.len())],
            },
        };
        // A byte may have been lost, so the next frame can begin inside this one.
        self.resyncing = true;
        Some(Split::Segment(1, 0..broken.len(), Some(xmodem::fault(broken))))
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
fn measure(bytes: &[u8], silent: bool, lengths: Lengths<'_>) -> Option<usize> {
    let fixed = |bytes: &[u8], data| {
        bytes.get(..usize::from(data) + OVERHEAD).filter(|frame| is_valid(frame)).map(<[u8]>::len)
    };
    let begins_with_frame = |bytes: &[u8]| match bytes.first().map(|&opcode| lengths(opcode)) {
        Some(DataLength::Fixed(data)) => fixed(bytes, data).is_some(),
        Some(DataLength::Variable) => ends(bytes).next().is_some(),
        Some(DataLength::Unknown) => false,
        None => silent,
    };
    match lengths(*bytes.first()?) {
        DataLength::Fixed(data) => fixed(bytes, data),
        DataLength::Variable => ends(bytes).find(|&length| begins_with_frame(&bytes[length..])),
        DataLength::Unknown => None,
    }
}
