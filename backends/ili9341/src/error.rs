//! What can go wrong.

use core::fmt;

use display_interface::DisplayError;

use crate::PIXELS;

/// Why a call failed.
///
/// It names the line at fault, but does not hold the HAL's own error, which the `ili9341` crate has no
/// way to pass on. To report that too, wrap the device in one that keeps its last error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An SPI transfer failed.
    Spi,
    /// The data/command pin could not be set.
    DataCommandPin,
    /// The reset pin could not be set.
    ResetPin,
    /// The touch controller's PENIRQ pin could not be read.
    PenPin,
    /// The block has no room for one pixel.
    BlockTooShort,
    /// A picture or a shadow has this many pixels, which is not [`PIXELS`].
    WrongLength(usize),
}

impl Error {
    pub(crate) fn from_driver(error: DisplayError) -> Self {
        match error {
            DisplayError::DCError => Self::DataCommandPin,
            DisplayError::RSError => Self::ResetPin,
            _ => Self::Spi,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spi => f.write_str("an SPI transfer failed"),
            Self::DataCommandPin => f.write_str("the DC pin cannot be set"),
            Self::ResetPin => f.write_str("the RESET pin cannot be set"),
            Self::PenPin => f.write_str("the PENIRQ pin cannot be read"),
            Self::BlockTooShort => f.write_str("the block holds no pixel; lend 2 bytes or more"),
            Self::WrongLength(length) => write!(f, "a buffer has {length} pixels; give it {PIXELS}"),
        }
    }
}

impl core::error::Error for Error {}
