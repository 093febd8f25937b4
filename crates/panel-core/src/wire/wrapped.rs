//! Finds `AA … CRC E4 1B 11 EE`. Nothing is escaped, so a tail counts only after a valid CRC.

use super::format::{Format, WRAPPED_TAIL as TAIL};
use super::segment::{Split, Trigger};
use super::xmodem;
use crate::Fault;

const HEADER: u8 = Format::DEFAULT_HEADER;
/// How many of the last header bytes are tried as the start of a frame that follows damage.
const RESTARTS: usize = 8;

/// Whether the last byte may have completed a segment.
pub(super) fn may_be_complete(bytes: &[u8]) -> bool {
    bytes.first() != Some(&HEADER) || bytes.ends_with(&TAIL)
}

pub(super) fn scan(bytes: &[u8], trigger: Trigger) -> Option<Split> {
    match *bytes.first()? {
        HEADER => {}
        // Some hosts end each frame like a line of text.
        b'\r' | b'\n' => return Some(Split::Discard(1)),
        _ => {
            return Some(Split::Noise(bytes.iter().position(|&byte| byte == HEADER).unwrap_or(bytes.len())));
        }
    }
    let valid = bytes.strip_suffix(&TAIL).and_then(|inside| {
        let later = (1..inside.len()).rev().filter(|&start| inside[start] == HEADER).take(RESTARTS);
        [0].into_iter()
            .chain(later)
            .find(|&start| xmodem::is_valid(inside.get(start + 1..).unwrap_or_default()))
    });
    let damaged = match (valid, trigger) {
        (Some(0), _) => return Some(Split::Segment(bytes.len(), 1..bytes.len() - 2 - TAIL.len(), None)),
        (Some(start), _) => &bytes[..start],
        (None, Trigger::Byte) => return None,
        (None, _) => bytes,
    };
    match damaged.windows(TAIL.len()).position(|window| window == TAIL) {
        Some(end) => Some(Split::Segment(end + TAIL.len(), 1..end, Some(xmodem::fault(&bytes[1..end])))),
        None if valid.is_some() => Some(Split::Noise(damaged.len())),
        // What follows the last header may still become a frame.
        None if trigger == Trigger::Full => {
            let last = bytes.iter().rposition(|&byte| byte == HEADER).filter(|&last| last > bytes.len() / 2);
            Some(Split::Segment(last.unwrap_or(bytes.len()), 1..2, Some(Fault::Oversized)))
        }
        None => None,
    }
}
