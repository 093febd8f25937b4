//! The real pins. This is the only file that knows rppal, which is no longer maintained.

use std::fmt::Display;

use gpiocdev::line::EdgeDetection;
use gpiocdev::{Chip, Request};
use panel_runtime::Error;
use rppal::gpio::{self, Bias, InputPin, IoPin, Mode};

use crate::edges::Edges;
use crate::machine::{Machine, Model};
use crate::pins::{Drive, Driver, Pins, Sensor};
use crate::sampler::Waker;
use crate::wiring::Gpio;

const FUNCTIONS: [Mode; 6] = [Mode::Alt0, Mode::Alt1, Mode::Alt2, Mode::Alt3, Mode::Alt4, Mode::Alt5];

/// The labels of the header's GPIO chip, whose number differs between models and kernels.
const CHIP_LABELS: [&str; 3] = ["pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1"];

pub(crate) struct Header(gpio::Gpio);

impl Header {
    pub(crate) fn open(machine: &Machine, model: &Model) -> Result<Self, Error> {
        gpio::Gpio::new().map(Self).map_err(|error| open_error(machine, model, error))
    }

    fn take(&self, pin: Gpio) -> Result<gpio::Pin, Error> {
        self.0.get(pin.0).map_err(|error| pin_error(pin, error))
    }
}

fn open_error(machine: &Machine, model: &Model, error: gpio::Error) -> Error {
    let registers = model.registers();
    let (cause, remedy) = match error {
        gpio::Error::UnknownModel => {
            (format!("the pins of a {} are not known", model.name), "use a Pi from the Zero to the 5".into())
        }
        // rppal falls back on /dev/mem, and would blame that.
        _ if !machine.has(registers) => {
            (format!("{registers} is missing"), "use the Raspberry Pi OS kernel, which has it".into())
        }
        gpio::Error::PermissionDenied(path) => {
            (format!("permission denied for {path}"), machine.permission_remedy(&path, "gpio"))
        }
        other => (other.to_string(), "run `panel doctor`".into()),
    };
    Error::new("use the Pi's pins", cause, remedy)
}

/// Asks the kernel for a pin's falling edges.
fn request_edges(pin: Gpio) -> Result<Request, Error> {
    let is_header = |chip: &Chip| chip.info().is_ok_and(|info| CHIP_LABELS.contains(&info.label.as_str()));
    let paths = gpiocdev::chip::chips().map_err(|error| pin_error(pin, error))?;
    let chip = (paths.into_iter().flat_map(Chip::from_path).find(is_header))
        .ok_or_else(|| Error::new(format_args!("use {pin}"), "no GPIO chip has it", "run `panel doctor`"))?;
    Request::builder()
        .on_chip(chip.path())
        .with_consumer("panel")
        .with_line(pin.0.into())
        .with_edge_detection(EdgeDetection::FallingEdge)
        .request()
        .map_err(|error| pin_error(pin, error))
}

fn pin_error(pin: Gpio, error: impl Display) -> Error {
    let remedy = "stop the program or remove the overlay that has it (`gpioinfo` names it), or wire another";
    Error::new(format_args!("use {pin}"), error, remedy)
}

impl Pins for Header {
    fn driver(&self, pin: Gpio, state: Drive) -> Result<Box<dyn Driver>, Error> {
        let pin = self.take(pin)?;
        let mode = pin.mode();
        let mut pin = pin.into_io(mode);
        pin.set_reset_on_drop(false);
        Driver::set(&mut pin, state);
        Ok(Box::new(pin))
    }

    fn sensor(&self, pin: Gpio, waker: Waker) -> Result<Box<dyn Sensor>, Error> {
        // The kernel is asked first, so that a pin that another program has is left as it is.
        let line = request_edges(pin)?;
        let input = self.take(pin)?.into_input_pullup();
        let edges = Edges::watch(line, move || waker.wake()).map_err(|error| pin_error(pin, error))?;
        Ok(Box::new(WatchedPin { input, _edges: edges }))
    }

    fn function(&self, pin: Gpio) -> Option<u8> {
        let mode = self.0.get(pin.0).ok()?.mode();
        (0..).zip(FUNCTIONS).find_map(|(number, function)| (function == mode).then_some(number))
    }

    fn set_function(&self, pin: Gpio, function: u8) -> Result<(), Error> {
        self.take(pin)?.into_io(FUNCTIONS[usize::from(function)]).set_reset_on_drop(false);
        Ok(())
    }
}

impl Driver for IoPin {
    fn set(&mut self, state: Drive) {
        let outcome = match state {
            Drive::Pulses { hertz, duty } => self.set_pwm_frequency(hertz.into(), duty),
            _ => self.clear_pwm(),
        };
        if let Err(error) = outcome {
            log::warn!("software PWM on GPIO{} failed: {error}", self.pin());
        }
        // The level is set before the direction, so that the wire never shows a stale one.
        match state {
            Drive::Low => self.set_low(),
            Drive::High => self.set_high(),
            Drive::Released => self.set_bias(Bias::PullUp),
            Drive::Pulses { .. } => {}
        }
        self.set_mode(if state == Drive::Released { Mode::Input } else { Mode::Output });
    }

    fn is_high(&self) -> bool {
        IoPin::is_high(self)
    }
}

struct WatchedPin {
    input: InputPin,
    _edges: Edges,
}

impl Sensor for WatchedPin {
    fn is_low(&self) -> bool {
        self.input.is_low()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fake::FakeRoot;

    #[test]
    fn pins_that_will_not_open_get_a_remedy() {
        let tree = FakeRoot::pi_5();
        let machine = tree.machine();
        let message = |error| open_error(&machine, &machine.model().unwrap(), error).to_string();
        tree.deny("/dev/gpiomem0", "gpio");
        assert_eq!(
            message(gpio::Error::PermissionDenied("/dev/gpiomem0".into())),
            "cannot use the Pi's pins: permission denied for /dev/gpiomem0; \
             run `sudo usermod -aG gpio $USER`, then log in again"
        );
        tree.remove("/dev/gpiomem0");
        assert!(
            message(gpio::Error::PermissionDenied("/dev/mem".into())).contains("/dev/gpiomem0 is missing")
        );
    }
}
