//! What a driver must not do.

use std::time::Duration;

/// A rule of the chip that was broken, or something that the model does not cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// RESET was low for less than 10 µs.
    ShortReset,
    /// A byte came while RESET was low.
    HeldInReset,
    /// A byte came before DC was driven.
    FloatingDc,
    /// This command came before any reset, when the chip may be in any state.
    NotReset(u8),
    /// A command came before a delay was over.
    TooSoon {
        /// Which command.
        command: u8,
        /// How much of the delay was left.
        early_by: Duration,
    },
    /// Display On came before Sleep Out.
    StillAsleep,
    /// Pixels came before a format was chosen that the module takes.
    WrongPixelFormat,
    /// This command got too few or too many bytes.
    WrongLength(u8),
    /// A window is backwards, or reaches beyond the memory.
    BadWindow,
    /// This command or control byte is not modelled.
    Unknown(u8),
    /// PENIRQ was read while the last conversion had left it off.
    PenIrqOff,
    /// A transfer ended in the middle of a 16-bit word, or a command or parameter had a high byte.
    BadWord,
}
