//! A curve that is replaced as a whole.

use crate::{Area, Color};

/// Where and how a channel's samples are drawn. Sample `i` is at `area.left + i * step`, and
/// `zero - value * ratio / 256`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plot {
    /// Where the curve is cut off.
    pub area: Area,
    /// Its colour.
    pub color: Color,
    /// Its thickness in pixels, downward.
    pub width: u8,
    /// The pixels from one sample to the next.
    pub step: u8,
    /// The row of the value 0.
    pub zero: u16,
    /// The pixels that 256 units take.
    pub ratio: u16,
}

impl Plot {
    /// The bytes of the board's RAM that each channel takes, for its plot and the pixels under its curve.
    pub const RAM_EACH: usize = 20 << 10;

    /// A curve one pixel thick, with a sample in each column and a unit in each row from the bottom.
    pub const fn new(area: Area, color: Color) -> Self {
        Self { area, color, width: 1, step: 1, zero: area.bottom as u16, ratio: 256 }
    }
}
