//! Operations on the touch screen and the keypad.

/// An operation on the touch screen and the keypad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputOp {
    /// Turns the touch screen on or off.
    Touch(bool),
    /// Turns several things on or off at once.
    Switch {
        /// The touch screen.
        touch: bool,
        /// The keypad.
        keys: bool,
        /// An [`Event::Time`](crate::Event::Time) at the start of each minute.
        minutes: bool,
    },
    /// Shows the calibration screen, and answers with [`Event::Calibrated`](crate::Event::Calibrated) when it is done.
    Calibrate,
    /// Shows where touches land, until the host's next frame.
    Test,
    /// Shows the version and the settings, for three seconds or until the host's next frame.
    ShowSettings,
}
