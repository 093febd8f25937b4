//! Everything around the screen that the caller provides.

use crate::op::Characters;
use crate::{Diagnostic, Point};

/// The UART and the other parts of a module. Only [`send`](Self::send) is required: a board
/// implements what it has.
pub trait Board {
    /// Sends part of a reply to the host.
    fn send(&mut self, bytes: &[u8]);

    /// Marks the end of a reply: the moment to flush, or to release an RS-485 driver.
    fn end_reply(&mut self) {}

    /// Sets the line rate, once everything already sent has left. Also called at power-up.
    fn set_baud(&mut self, _baud: u32) {}

    /// Lends the RAM that the host can address: the same [`Profile::ram`](crate::dialect::Profile::ram)
    /// bytes each time. With fewer, the commands that reach past them yield a diagnostic.
    fn ram(&mut self) -> &mut [u8] {
        &mut []
    }

    /// Takes a fault in the input. The panel has already recovered from it.
    fn report(&mut self, _diagnostic: Diagnostic) {}

    /// Watches the panel at work.
    fn observe(&mut self, _note: Note<'_>) {}
}

/// Something the panel has done, for tools that log or check it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Note<'a> {
    /// A frame has arrived, and is about to run.
    #[non_exhaustive]
    Frame {
        /// How many bytes the host had sent before it.
        offset: u64,
        /// Its opcode and data, without header, CRC or tail.
        body: &'a [u8],
    },
    /// The frame is a command of this dialect, and its fields make sense.
    Understood,
    /// The host has drawn a string or a number.
    #[non_exhaustive]
    Text {
        /// Where the host put it.
        at: Point,
        /// What it says.
        characters: Characters<'a>,
    },
    /// The buzzer has sounded, or has been told to sound, for this many milliseconds.
    Beep(u32),
}
