//! Finds touch reports in the bytes that the panel sends.

use crate::encoder::{HEADER, TAIL};
use crate::geometry::Point;

const PRESS: u8 = 0x73;
const RELEASE: u8 = 0x72;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Report {
    /// A finger has come down here, or is still down.
    Press(Point),
    Release,
}

/// Every report has the same length, so the last ten bytes are all there is to keep. Replies to
/// another host, whole or cut short, pass through without harm.
#[derive(Default)]
pub(crate) struct Reports {
    recent: [u8; 10],
}

impl Reports {
    /// The report that ends with this byte, if one does.
    pub(crate) fn push(&mut self, byte: u8) -> Option<Report> {
        self.recent.rotate_left(1);
        self.recent[9] = byte;
        match self.recent {
            [HEADER, PRESS, x_high, x_low, y_high, y_low, tail @ ..] if tail == TAIL => Some(Report::Press(
                (u16::from_be_bytes([x_high, x_low]), u16::from_be_bytes([y_high, y_low])),
            )),
            [HEADER, RELEASE, _, _, _, _, tail @ ..] if tail == TAIL => Some(Report::Release),
            _ => None,
        }
    }
}
