//! The UART and the other parts of a module, as callbacks.

use core::ffi::c_void;
use core::ptr::NonNull;

use panel_core::{Board, Diagnostic, Pin, Sound, Storage, WallClock};

use crate::PanelDiagnostic;
use crate::pointer::Growable;

/// What a general-purpose pin does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum PanelPin {
    /// It is read.
    Input = 0,
    /// It drives low.
    Low = 1,
    /// It drives high.
    High = 2,
}

/// Everything around the screen. A board sets what it has.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[non_exhaustive]
pub struct PanelBoard {
    /// `sizeof(PanelBoard)`.
    pub size: usize,
    /// Passed to each callback.
    pub context: *mut c_void,
    /// Required. Sends part of a reply to the host.
    pub send: Option<unsafe extern "C" fn(context: *mut c_void, bytes: *const u8, length: usize)>,
    /// Marks the end of a reply: the moment to flush, or to release an RS-485 driver.
    pub end_reply: Option<unsafe extern "C" fn(context: *mut c_void)>,
    /// Sets the line rate, once everything already sent has left. Also called at power-up.
    pub set_baud: Option<unsafe extern "C" fn(context: *mut c_void, baud: u32)>,
    /// Sends bytes on the second UART.
    pub send_second: Option<unsafe extern "C" fn(context: *mut c_void, bytes: *const u8, length: usize)>,
    /// Sets the second UART's line rate, which is 115200 until then.
    pub set_second_baud: Option<unsafe extern "C" fn(context: *mut c_void, baud: u32)>,
    /// Sets the brightness, from 0 to 1000. Also called at power-up.
    pub set_backlight: Option<unsafe extern "C" fn(context: *mut c_void, level: u16)>,
    /// Sets the frequency of the backlight's PWM.
    pub set_backlight_frequency: Option<unsafe extern "C" fn(context: *mut c_void, hertz: u32)>,
    /// Turns the buzzer on or off.
    pub set_buzzer: Option<unsafe extern "C" fn(context: *mut c_void, on: bool)>,
    /// Starts a stored sound in place of any other, and does not wait for its end.
    pub play_sound: Option<unsafe extern "C" fn(context: *mut c_void, number: u8, repeat: bool)>,
    /// Stops the sound.
    pub stop_sound: Option<unsafe extern "C" fn(context: *mut c_void)>,
    /// Raises or drops the BUSY signal.
    pub set_busy: Option<unsafe extern "C" fn(context: *mut c_void, busy: bool)>,
    /// Sets one of the 16 general-purpose pins, which start as inputs.
    pub set_pin: Option<unsafe extern "C" fn(context: *mut c_void, pin: u8, state: PanelPin)>,
    /// Returns whether an input pin is high.
    pub read_pin: Option<unsafe extern "C" fn(context: *mut c_void, pin: u8) -> bool>,
    /// Reads a clock that runs while the panel is off: milliseconds since 1970 in UTC, and how far
    /// local time is ahead. Returns false if the time is unknown.
    pub wall_clock: Option<
        unsafe extern "C" fn(context: *mut c_void, unix_millis: *mut i64, zone_seconds: *mut i32) -> bool,
    >,
    /// Takes a fault in the input, which came after `offset` bytes from the host. The panel has already
    /// recovered. `diagnostic` is for `panel_describe`, until the callback returns.
    pub report:
        Option<unsafe extern "C" fn(context: *mut c_void, offset: u64, diagnostic: *const PanelDiagnostic)>,
}

// SAFETY: a size, and then nullable pointers.
unsafe impl Growable for PanelBoard {}

/// Calls a callback with its context, and gives `None` if it is null.
macro_rules! call {
    ($table:expr, $name:ident $(, $argument:expr)*) => {
        match $table.$name {
            // SAFETY: the caller of `panel_init` vouches for the callbacks and their context.
            Some(callback) => Some(unsafe { callback($table.context $(, $argument)*) }),
            None => None,
        }
    };
}
pub(crate) use call;

pub(crate) struct ForeignBoard {
    pub(crate) table: PanelBoard,
    pub(crate) ram: NonNull<[u8]>,
}

impl Board for ForeignBoard {
    fn send(&mut self, bytes: &[u8]) {
        call!(self.table, send, bytes.as_ptr(), bytes.len());
    }

    fn end_reply(&mut self) {
        call!(self.table, end_reply);
    }

    fn set_baud(&mut self, baud: u32) {
        call!(self.table, set_baud, baud);
    }

    fn send_second(&mut self, bytes: &[u8]) {
        call!(self.table, send_second, bytes.as_ptr(), bytes.len());
    }

    fn set_second_baud(&mut self, baud: u32) {
        call!(self.table, set_second_baud, baud);
    }

    fn set_backlight(&mut self, level: u16) {
        call!(self.table, set_backlight, level);
    }

    fn set_backlight_frequency(&mut self, hertz: u32) {
        call!(self.table, set_backlight_frequency, hertz);
    }

    fn set_buzzer(&mut self, on: bool) {
        call!(self.table, set_buzzer, on);
    }

    fn play(&mut self, sound: Option<Sound>, _storage: &mut dyn Storage) {
        match sound {
            Some(sound) => call!(self.table, play_sound, sound.number, sound.repeat),
            None => call!(self.table, stop_sound),
        };
    }

    fn set_busy(&mut self, busy: bool) {
        call!(self.table, set_busy, busy);
    }

    fn set_pin(&mut self, pin: u8, state: Pin) {
        let state = match state {
            Pin::Input => PanelPin::Input,
            Pin::Low => PanelPin::Low,
            Pin::High => PanelPin::High,
        };
        call!(self.table, set_pin, pin, state);
    }

    fn read_pin(&mut self, pin: u8) -> bool {
        call!(self.table, read_pin, pin).unwrap_or(false)
    }

    fn wall_clock(&mut self) -> Option<WallClock> {
        let mut unix_millis = 0;
        let mut zone_seconds = 0;
        let known = call!(self.table, wall_clock, &mut unix_millis, &mut zone_seconds)?;
        known.then_some(WallClock::new(unix_millis, zone_seconds))
    }

    fn ram(&mut self) -> &mut [u8] {
        // SAFETY: the caller of `panel_init` has lent it for the life of the panel.
        unsafe { self.ram.as_mut() }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let diagnostic = PanelDiagnostic { cause: diagnostic };
        call!(self.table, report, diagnostic.cause.offset, &diagnostic);
    }
}
