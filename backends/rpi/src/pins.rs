//! What the rest of the crate asks of the header's pins.

use panel_runtime::Error;

use crate::sampler::Waker;
use crate::wiring::{Active, Gpio};

/// The GPIO controller.
pub(crate) trait Pins {
    /// Takes a pin, which is in `state` from the first moment.
    fn driver(&self, pin: Gpio, state: Drive) -> Result<Box<dyn Driver>, Error>;

    /// Takes a pin as an input with a pull-up, which calls `waker` whenever it falls.
    fn sensor(&self, pin: Gpio, waker: Waker) -> Result<Box<dyn Sensor>, Error>;

    /// Which of its alternative functions a pin has, if any.
    fn function(&self, pin: Gpio) -> Option<u8>;

    /// Gives a pin one of its alternative functions, from 0 to 5.
    fn set_function(&self, pin: Gpio, function: u8) -> Result<(), Error>;
}

/// What a pin does to its wire.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Drive {
    Low,
    High,
    /// An input, with a pull-up so that an open wire has a level.
    Released,
    /// PWM from a thread, high for `duty` of the time.
    Pulses {
        hertz: u32,
        duty: f64,
    },
}

impl Drive {
    pub(crate) fn level(on: bool, active: Active) -> Self {
        if on == (active == Active::High) { Self::High } else { Self::Low }
    }
}

/// A pin that can be driven. It keeps its last level when dropped, and after the process has ended.
pub(crate) trait Driver: Send {
    fn set(&mut self, state: Drive);
    fn is_high(&self) -> bool;
}

/// An input that raises interrupts.
pub(crate) trait Sensor: Send + Sync {
    fn is_low(&self) -> bool;
}
