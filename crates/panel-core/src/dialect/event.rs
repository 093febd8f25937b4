//! What the engine has to tell the host. A dialect turns these into bytes.

use crate::op::{Alarm, Bank, DateTime, Gesture, Tag, WidgetReading};
use crate::{Fault, Point};

/// Something that may call for a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The host asked who is there.
    Identity,
    /// The host's request is to be repeated: these are its data bytes.
    Echo(&'a [u8]),
    /// The host's settings are stored and in force, except for the line rate, which changes next.
    Configured,
    /// What the host sent is safe in flash.
    Stored,
    /// The host asked which page is on show.
    Page,
    /// The host asked for data. The engine adds the bytes to the reply that the dialect starts.
    #[non_exhaustive]
    Data {
        /// Where they are from.
        bank: Bank,
        /// The first one's address.
        address: u32,
        /// How many follow: fewer than were asked for, if the memory ends first.
        count: u16,
    },
    /// The module is ready for a library's bytes.
    UploadReady,
    /// The library is safe in flash.
    UploadStored,
    /// A finger is on the screen, or has lifted.
    Touch {
        /// Where.
        at: Point,
        /// Whether it is down.
        pressed: bool,
    },
    /// A finger is on an area or button that has a code, or has lifted from it.
    Area {
        /// The code.
        code: u16,
        /// Whether it is down.
        pressed: bool,
    },
    /// The key with this code is down.
    Key(u8),
    /// A table has these bytes sent as they are.
    Verbatim(&'a [u8]),
    /// The touch screen's new calibration is stored.
    Calibrated,
    /// The host asked for the time, or wants to hear of each new minute.
    #[non_exhaustive]
    Time {
        /// The date and time.
        time: DateTime,
        /// The day of the week, with Sunday as 0, or as 7 if the host has set it so.
        weekday: u8,
    },
    /// The alarm with this number has been set or asked for, or has gone off.
    Alarm(u8, Alarm),
    /// The host asked for the levels of the pins. Pin 0 is the lowest bit.
    Pins(u16),
    /// The host has ended a sleep.
    Woken,
    /// A touch has ended a sleep.
    WokenByTouch,
    /// A command has run, or could not. Most dialects say nothing.
    #[non_exhaustive]
    Finished {
        /// Its opcode.
        opcode: u8,
        /// Its first data byte, or 0.
        number: u8,
        /// How it went.
        outcome: Result<(), Fault>,
        /// Whether it came from a list, and not from the host.
        stored: bool,
    },
    /// These bytes, at most 240 of them, have come in on the second UART.
    SecondUart(&'a [u8]),
    /// The commands for power-up have run.
    Started,
    /// Something has happened to this control.
    Control(Tag, Gesture),
    /// The host asked for this register, which has this value.
    Register(u8, u8),
    /// The host asked for a widget's value.
    Widget(WidgetReading<'a>),
}
