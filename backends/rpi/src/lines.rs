//! A module's lines on a Pi's pins: the backlight, buzzer, BUSY, RS-485 direction, GPIO and keys.

use std::fmt;
use std::ops::RangeInclusive;

use panel_core::Pin;
use panel_runtime::{Error, Frame, Hardware, Input, InputSender};

use crate::claim::Claim;
use crate::header::Header;
use crate::machine::{Machine, Model};
use crate::matrix::Matrix;
use crate::pins::{Drive, Driver, Pins};
use crate::pwm::{Outputs, Pwm};
use crate::sampler::Sampler;
use crate::wiring::{Active, Signal, Wiring};

/// The backlight's frequency until the host sets one, and what it may set.
const BACKLIGHT_HERTZ: u32 = 1000;
const BACKLIGHT_RANGE: RangeInclusive<u32> = 50..=100_000;
/// Software PWM spins for up to 200 µs before each edge, so faster pulses would take a whole core.
const SOFTWARE_BACKLIGHT_HERTZ: u32 = 200;
const SOFTWARE_TONE_HERTZ: u32 = 1000;

/// Everything in a [`Wiring`] but the picture and touch. It goes with any backend, and scans the keys
/// for as long as it lives.
///
/// It leaves the backlight and buzzer off, the RS-485 driver listening and the host's pins as inputs.
#[derive(Default)]
pub struct Lines {
    backlight: Option<Pwm>,
    /// Whether the wiring file has fixed the backlight's frequency.
    hertz_is_fixed: bool,
    /// With its duty while it sounds.
    buzzer: Option<(Pwm, f64)>,
    busy: Option<Switch>,
    rs485: Option<Switch>,
    gpio: Vec<Box<dyn Driver>>,
    keys: Option<Sampler>,
    /// Last, so that it outlives the use of the pins.
    _claim: Claim,
}

impl Lines {
    /// Takes the pins. BUSY is raised until the panel is ready, and keys go to `input`.
    pub fn open(wiring: &Wiring, input: InputSender) -> Result<Self, Error> {
        let machine = Machine::this();
        let model = machine.require_pi("use the wiring's pins", "leave out --wiring")?;
        let header = Header::open(&machine, &model)?;
        Self::on(&machine, &model, &header, wiring, move |key| input.send(key))
    }

    pub(crate) fn on(
        machine: &Machine,
        model: &Model,
        pins: &dyn Pins,
        wiring: &Wiring,
        mut report: impl FnMut(Input) + Send + 'static,
    ) -> Result<Self, Error> {
        let parts = &wiring.parts;
        let mut outputs = Outputs::new(machine, model, pins);
        let mut lines = Self::default();
        lines._claim = Claim::take(machine, wiring.line_pins())?;
        if let Some(busy) = &parts.busy {
            lines.busy = Some(Switch::open(pins, busy, Active::Low, true)?);
        }
        if let Some(rs485) = &parts.rs485 {
            lines.rs485 = Some(Switch::open(pins, rs485, Active::High, false)?);
        }
        if let Some(light) = wiring.backlight() {
            let hertz = light.hertz.map_or(BACKLIGHT_HERTZ, u32::from);
            lines.backlight = Some(outputs.open(light.pin, light.active, hertz, SOFTWARE_BACKLIGHT_HERTZ)?);
            lines.hertz_is_fixed = light.hertz.is_some();
        }
        if let Some(buzzer) = &parts.buzzer {
            let hertz = buzzer.hertz.map_or(SOFTWARE_TONE_HERTZ, u32::from);
            let active = buzzer.active.unwrap_or(Active::High);
            let duty = if buzzer.hertz.is_some() { 0.5 } else { 1.0 };
            lines.buzzer = Some((outputs.open(buzzer.pin, active, hertz, SOFTWARE_TONE_HERTZ)?, duty));
        }
        if let Some(gpio) = &parts.gpio {
            for pin in &gpio.pins {
                lines.gpio.push(pins.driver(*pin, Drive::Released)?);
            }
        }
        if let Some(keys) = &parts.keys {
            lines.keys = Some(Sampler::start("keys", |waker| {
                let mut matrix = Matrix::open(pins, keys, &waker)?;
                Ok(move || matrix.sample(&mut report))
            })?);
        }
        Ok(lines)
    }
}

impl Hardware for Lines {
    fn set_backlight(&mut self, level: u16) {
        if let Some(backlight) = &mut self.backlight {
            backlight.set_duty(f64::from(level) / f64::from(Frame::FULL_BACKLIGHT));
        }
    }

    fn set_backlight_frequency(&mut self, hertz: u32) {
        if let (Some(backlight), false) = (&mut self.backlight, self.hertz_is_fixed) {
            backlight.set_hertz(hertz.clamp(*BACKLIGHT_RANGE.start(), *BACKLIGHT_RANGE.end()));
        }
    }

    fn set_buzzer(&mut self, on: bool) {
        if let Some((buzzer, duty)) = &mut self.buzzer {
            buzzer.set_duty(if on { *duty } else { 0.0 });
        }
    }

    fn set_busy(&mut self, busy: bool) {
        if let Some(switch) = &mut self.busy {
            switch.set(busy);
        }
    }

    fn set_transmitting(&mut self, on: bool) {
        if let Some(switch) = &mut self.rs485 {
            switch.set(on);
        }
    }

    fn set_pin(&mut self, pin: u8, state: Pin) {
        if let Some(driver) = self.gpio.get_mut(usize::from(pin)) {
            driver.set(match state {
                Pin::Input => Drive::Released,
                Pin::Low => Drive::Low,
                Pin::High => Drive::High,
            });
        }
    }

    fn read_pin(&mut self, pin: u8) -> bool {
        matches!(self.gpio.get(usize::from(pin)), Some(driver) if driver.is_high())
    }
}

impl Drop for Lines {
    fn drop(&mut self) {
        self.set_transmitting(false);
        for driver in &mut self.gpio {
            driver.set(Drive::Released);
        }
    }
}

impl fmt::Debug for Lines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").finish_non_exhaustive()
    }
}

/// An output with a polarity.
struct Switch(Box<dyn Driver>, Active);

impl Switch {
    fn open(pins: &dyn Pins, signal: &Signal, usually: Active, on: bool) -> Result<Self, Error> {
        let active = signal.active.unwrap_or(usually);
        Ok(Self(pins.driver(signal.pin, Drive::level(on, active))?, active))
    }

    fn set(&mut self, on: bool) {
        self.0.set(Drive::level(on, self.1));
    }
}

#[cfg(test)]
mod tests;
