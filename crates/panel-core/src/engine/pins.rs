//! The general-purpose pins, which start as inputs.

use super::{Engine, Outcome};
use crate::built;
use crate::{Event, Fault, Pin};

const COUNT: u8 = 16;

/// One bit for each pin.
pub(super) struct Pins {
    outputs: u16,
    levels: u16,
}

impl Pins {
    pub(super) const fn new() -> Self {
        Self { outputs: 0, levels: 0 }
    }
}

fn assign(bits: &mut u16, pin: u8, on: bool) -> Outcome {
    let mask = 1u16.checked_shl(pin.into()).ok_or(Fault::OutOfRange("pin", pin.into()))?;
    *bits = if on { *bits | mask } else { *bits & !mask };
    Ok(())
}

impl Engine<'_> {
    pub(super) fn set_direction(&mut self, (pin, input): (u8, bool)) -> Outcome {
        built::require(built::PINS)?;
        assign(&mut self.state.pins.outputs, pin, !input).map(|()| self.drive(pin))
    }

    pub(super) fn set_pin_level(&mut self, (pin, high): (u8, bool)) -> Outcome {
        built::require(built::PINS)?;
        assign(&mut self.state.pins.levels, pin, high).map(|()| self.drive(pin))
    }

    pub(super) fn read_pins(&mut self) {
        if !built::PINS {
            return;
        }
        let Pins { outputs, levels } = self.state.pins;
        let high = (0..COUNT).filter(|&pin| outputs >> pin & 1 == 0 && self.board.read_pin(pin));
        let inputs = high.fold(0, |bits, pin| bits | 1 << pin);
        self.emit(Event::Pins(inputs | outputs & levels));
    }

    pub(super) fn release_pins(&mut self) {
        if !built::PINS {
            return;
        }
        let Pins { outputs, .. } = core::mem::replace(&mut self.state.pins, Pins::new());
        (0..COUNT).filter(|pin| outputs >> pin & 1 == 1).for_each(|pin| self.drive(pin));
    }

    fn drive(&mut self, pin: u8) {
        let state = match (self.state.pins.outputs >> pin & 1, self.state.pins.levels >> pin & 1) {
            (0, _) => Pin::Input,
            (_, 0) => Pin::Low,
            _ => Pin::High,
        };
        self.board.set_pin(pin, state);
    }
}
