//! Judges `AA … CRC E4 1B 11 EE`. Nothing is escaped, so a tail counts only after a CRC that holds.

use super::checked::{Occasion, Verdict};
use super::{Format, xmodem};
use crate::Fault;

pub(super) const TAIL: [u8; 4] = [0xE4, 0x1B, 0x11, 0xEE];
const HEADER: u8 = Format::DEFAULT_HEADER;
/// How many of the last header bytes are tried as the start of a frame that follows damage.
const RESTARTS: usize = 8;

/// Whether the last byte may have completed a cut.
pub(super) fn notice(bytes: &[u8]) -> bool {
    bytes.first() != Some(&HEADER) || bytes.ends_with(&TAIL)
}

pub(super) fn judge(bytes: &[u8], occasion: Occasion) -> Option<Verdict> {
    match *bytes.first()? {
        HEADER => {}
        // Some hosts end each frame like a line of text.
        b'\r' | b'\n' => return Some(Verdict::Drop(1)),
        _ => {
            return Some(Verdict::Noise(
                bytes.iter().position(|&byte| byte == HEADER).unwrap_or(bytes.len()),
            ));
        }
    }
    let sound = bytes.strip_suffix(&TAIL).and_then(|inside| {
        let later = (1..inside.len()).rev().filter(|&start| inside[start] == HEADER).take(RESTARTS);
        [0].into_iter().chain(later).find(|&start| xmodem::holds(inside.get(start + 1..).unwrap_or_default()))
    });
    let damaged = match (sound, occasion) {
        (Some(0), _) => return Some(Verdict::Cut(bytes.len(), 1..bytes.len() - 2 - TAIL.len(), None)),
        (Some(start), _) => &bytes[..start],
        (None, Occasion::Byte) => return None,
        (None, _) => bytes,
    };
    match damaged.windows(TAIL.len()).position(|window| window == TAIL) {
        Some(end) => Some(Verdict::Cut(end + TAIL.len(), 1..end, Some(xmodem::fault(&bytes[1..end])))),
        None if sound.is_some() => Some(Verdict::Noise(damaged.len())),
        // What follows the last header may still become a frame.
        None if occasion == Occasion::Full => {
            let last = bytes.iter().rposition(|&byte| byte == HEADER).filter(|&last| last > bytes.len() / 2);
            Some(Verdict::Cut(last.unwrap_or(bytes.len()), 1..2, Some(Fault::Oversized)))
        }
        None => None,
    }
}
