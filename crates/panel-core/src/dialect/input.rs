//! How a module treats touches and keys, as plain data.

use crate::Color;

/// When a touch sounds the buzzer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Click {
    /// Never.
    Never,
    /// Always.
    Always,
    /// Only in an area that does something.
    InAreas,
}

/// What touches and keys do under the settings in force. Start from [`InputMode::DEFAULT`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct InputMode {
    /// Whether a press is reported by its position.
    pub press: bool,
    /// Whether a release is.
    pub release: bool,
    /// Whether a held finger is reported again every 100 ms.
    pub repeat: bool,
    /// Whether those repeats say where it is now, and not where it came down.
    pub follow: bool,
    /// Whether touches and keys go through the tables and buttons, and are reported by their codes.
    pub areas: bool,
    /// Whether an area's code is reported on pressing as well.
    pub area_press: bool,
    /// Whether that report repeats as a position's does.
    pub area_repeat: bool,
    /// Whether a key's code from the table is reported as a press and a release, and not once as a release.
    pub key_release: bool,
    /// Whether the entries of table `1A` are run, and not sent to the host.
    pub execute: bool,
    /// When the buzzer sounds.
    pub click: Click,
    /// Whether the backlight rests until a touch or key.
    pub wakes_light: bool,
    /// How many keys the keypad can have.
    pub keys: u8,
    /// Whether a held key is reported again every 200 ms.
    pub key_repeat: bool,
}

impl InputMode {
    /// One silent report of each press, and no keypad.
    pub const DEFAULT: Self = Self {
        press: true,
        release: false,
        repeat: false,
        follow: false,
        areas: false,
        area_press: false,
        area_repeat: true,
        key_release: false,
        execute: false,
        click: Click::Never,
        wakes_light: false,
        keys: 0,
        key_repeat: false,
    };
}

/// A module's calibration screen. Start from [`Calibration::DEFAULT`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Calibration {
    /// Three to five crosses, in per cent of the screen's width and height.
    pub targets: &'static [(u8, u8)],
    /// Their colour, on white.
    pub color: Color,
    /// Whether each cross averages taps until a second's pause, and a green box checks the result.
    pub thorough: bool,
    /// Whether the commands for power-up run again afterward.
    pub starts_over: bool,
}

impl Calibration {
    /// One tap on each of four black crosses, clockwise from the top left.
    pub const DEFAULT: Self = Self {
        targets: &[(10, 10), (90, 10), (90, 90), (10, 90)],
        color: Color::BLACK,
        thorough: false,
        starts_over: false,
    };
}
