//! How the display controllers differ.

use crate::Glass;

/// A display controller, on the module in which it is usually sold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// 240 × 320.
    Ili9341,
    /// 240 × 320, with IPS glass whose column 0 is at the left.
    St7789,
    /// 320 × 480.
    St7796,
    /// 320 × 480, behind the shift registers of a 3.5" HAT, which make a 16-bit parallel bus of SPI.
    Ili9486,
    /// 320 × 480. On SPI it takes only 18-bit pixels.
    Ili9488,
}

impl Kind {
    /// The columns and rows of its memory.
    pub fn size(self) -> (usize, usize) {
        match self {
            Self::Ili9341 | Self::St7789 => (240, 320),
            Self::St7796 | Self::Ili9486 | Self::Ili9488 => (320, 480),
        }
    }

    pub(crate) fn glass(self) -> Glass {
        Glass { rgb: self == Self::St7789, inverted: self == Self::St7789 }
    }

    pub(crate) fn has_column_0_at_the_right(self) -> bool {
        self != Self::St7789
    }

    /// Whether commands and parameters are the low halves of 16-bit words.
    pub(crate) fn has_wide_bus(self) -> bool {
        self == Self::Ili9486
    }

    /// The bytes of a pixel in the format that Pixel Format has chosen, if the module's bus can carry it.
    pub(crate) fn pixel_length(self, format: u8) -> Option<usize> {
        match (format & 0x07, self) {
            (0x05, Self::Ili9488) => None,
            (0x05, _) => Some(2),
            (0x06, Self::Ili9488) => Some(3),
            _ => None,
        }
    }

    /// How many parameters a command of its own takes. These are kept, and have no effect on the model.
    pub(crate) fn register_length(self, command: u8) -> Option<usize> {
        match (self, command) {
            // Display Function Control.
            (Self::St7796 | Self::Ili9486 | Self::Ili9488, 0xB6) => Some(3),
            // VCOM.
            (Self::Ili9341, 0xC5) => Some(2),
            (Self::St7789, 0xBB) => Some(1),
            _ => None,
        }
    }
}
