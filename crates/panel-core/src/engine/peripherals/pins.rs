//! The general-purpose pins, which start as inputs.

use crate::dialect::List;
use crate::{Fault, Io, Outcome, Pin, built};

const COUNT: u8 = 16;

/// One bit for each pin.
pub(crate) struct Pins {
    outputs: u16,
    levels: u16,
}

impl Pins {
    pub(crate) const fn new() -> Self {
        Self { outputs: 0, levels: 0 }
    }

    pub(crate) fn set_directions(&mut self, io: &mut Io<'_>, list: List<'_, (u8, bool)>) -> Outcome {
        built::require(built::PINS)?;
        list.run_all(|(pin, input)| assign(&mut self.outputs, pin, !input).map(|()| self.drive(io, pin)))
    }

    pub(crate) fn set_levels(&mut self, io: &mut Io<'_>, list: List<'_, (u8, bool)>) -> Outcome {
        built::require(built::PINS)?;
        list.run_all(|(pin, high)| assign(&mut self.levels, pin, high).map(|()| self.drive(io, pin)))
    }

    pub(crate) fn read(&self, io: &mut Io<'_>) -> Result<u16, Fault> {
        built::require(built::PINS)?;
        let high = (0..COUNT).filter(|&pin| self.outputs >> pin & 1 == 0 && io.board.read_pin(pin));
        Ok(high.fold(self.outputs & self.levels, |bits, pin| bits | 1 << pin))
    }

    /// Makes every output an input again.
    pub(crate) fn release(&self, io: &mut Io<'_>) {
        for pin in (0..COUNT).filter(|pin| built::PINS && self.outputs >> pin & 1 == 1) {
            io.board.set_pin(pin, Pin::Input);
        }
    }

    fn drive(&self, io: &mut Io<'_>, pin: u8) {
        let state = match (self.outputs >> pin & 1, self.levels >> pin & 1) {
            (0, _) => Pin::Input,
            (_, 0) => Pin::Low,
            _ => Pin::High,
        };
        io.board.set_pin(pin, state);
    }
}

fn assign(bits: &mut u16, pin: u8, on: bool) -> Outcome {
    let mask = 1u16.checked_shl(pin.into()).ok_or(Fault::OutOfRange("pin", pin.into()))?;
    *bits = if on { *bits | mask } else { *bits & !mask };
    Ok(())
}
