//! Pulses on a pin: from the PWM block where the pin is routed to it, and otherwise from a thread.

use std::fs;
use std::io;
use std::path::PathBuf;
use std::time::Duration;

use panel_runtime::Error;

use crate::boot::BootConfig;
use crate::machine::{Machine, Model};
use crate::pins::{Drive, Driver, Pins};
use crate::wiring::{Active, Gpio};

/// udev gives a channel's files to the group a moment after they appear.
const UDEV_PATIENCE: Duration = Duration::from_secs(1);
/// At boot the service may start before the chip's driver has loaded.
const DRIVER_PATIENCE: Duration = Duration::from_secs(5);
const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// How a pin reaches the PWM block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Route {
    pub(crate) channel: u8,
    /// The pin's alternative function.
    function: u8,
}

impl Route {
    pub(crate) fn of(pin: Gpio, model: &Model) -> Option<Self> {
        let (channel, function) = match (pin.0, model.has_rp1) {
            (12, _) => (0, 0),
            (13, _) => (1, 0),
            (18, false) => (0, 5),
            (19, false) => (1, 5),
            (18, true) => (2, 3),
            (19, true) => (3, 3),
            _ => return None,
        };
        Some(Self { channel, function })
    }

    /// The line of `config.txt` that makes the route. `func` has the same codes on every model.
    pub(crate) fn overlay(self, pin: Gpio) -> String {
        format!("dtoverlay=pwm,pin={},func={}", pin.0, if self.function == 0 { 4 } else { 2 })
    }
}

/// The folder of the header's PWM chip. Its number changes between kernels and the Pi 5's fan has a
/// chip too, so it is known by its device's address.
pub(crate) fn find_chip(machine: &Machine, model: &Model) -> Option<String> {
    let address = if model.has_rp1 { "00098000.pwm" } else { "20c000.pwm" };
    machine
        .list("/sys/class/pwm", "pwmchip")
        .into_iter()
        .find(|chip| machine.link(&format!("{chip}/device")).is_some_and(|device| device.ends_with(address)))
}

/// Hands out outputs, and each hardware channel only once.
pub(crate) struct Outputs<'a> {
    machine: &'a Machine,
    model: &'a Model,
    pins: &'a dyn Pins,
    taken: Vec<u8>,
}

impl<'a> Outputs<'a> {
    pub(crate) fn new(machine: &'a Machine, model: &'a Model, pins: &'a dyn Pins) -> Self {
        Self { machine, model, pins, taken: Vec::new() }
    }

    /// An output that is off. If a thread has to make the pulses, it goes no faster than `software_limit`.
    pub(crate) fn open(
        &mut self,
        pin: Gpio,
        active: Active,
        hertz: u32,
        software_limit: u32,
    ) -> Result<Pwm, Error> {
        let (generator, fallback) = match self.channel(pin, active, hertz) {
            Ok(channel) => (Generator::Hardware(channel), None),
            Err(cause) => (
                Generator::Software(self.pins.driver(pin, Drive::level(false, active))?, software_limit),
                Some(format!("{pin} gets software PWM, since {cause}; `panel doctor` has the remedy")),
            ),
        };
        Ok(Pwm { generator, active, hertz, duty: 0.0, fallback })
    }

    /// The pin's hardware channel, or why it has none.
    fn channel(&mut self, pin: Gpio, active: Active, hertz: u32) -> Result<Channel, String> {
        let route = Route::of(pin, self.model).ok_or("it has no hardware channel")?;
        if self.taken.contains(&route.channel) {
            return Err("another pin has its channel".into());
        }
        let chip = || find_chip(self.machine, self.model);
        if BootConfig::read(self.machine).routes_pwm_to(pin) {
            let is_usable = |chip| self.machine.may_write(&format!("{chip}/export"));
            self.machine.wait_for(DRIVER_PATIENCE, || chip().is_some_and(is_usable));
        } else if self.pins.function(pin) != Some(route.function) {
            return Err("no overlay routes it".into());
        }
        let chip = chip().ok_or("the PWM driver has not loaded")?;
        let channel = Channel::export(self.machine, &chip, route.channel, hertz, high_share(0.0, active))
            .map_err(|error| format!("{chip} is unusable: {error}"))?;
        // An earlier run with software PWM has left the pin a plain output.
        self.pins.set_function(pin, route.function).map_err(|error| error.cause().to_owned())?;
        self.taken.push(route.channel);
        Ok(channel)
    }
}

/// An output that is on for a share of the time. It is left off.
pub(crate) struct Pwm {
    generator: Generator,
    active: Active,
    hertz: u32,
    duty: f64,
    /// Why a thread makes the pulses. It is logged when they are first needed.
    fallback: Option<String>,
}

enum Generator {
    Hardware(Channel),
    Software(Box<dyn Driver>, u32),
}

impl Pwm {
    pub(crate) fn set_duty(&mut self, duty: f64) {
        self.duty = duty.clamp(0.0, 1.0);
        let high = high_share(self.duty, self.active);
        match &mut self.generator {
            Generator::Hardware(channel) => channel.update(self.hertz, high),
            // A steady level needs no thread.
            Generator::Software(pin, _) if high == 0.0 => pin.set(Drive::Low),
            Generator::Software(pin, _) if high == 1.0 => pin.set(Drive::High),
            Generator::Software(pin, limit) => {
                if let Some(message) = self.fallback.take() {
                    log::warn!("{message}");
                }
                pin.set(Drive::Pulses { hertz: self.hertz.min(*limit), duty: high })
            }
        }
    }

    pub(crate) fn set_hertz(&mut self, hertz: u32) {
        self.hertz = hertz;
        self.set_duty(self.duty);
    }
}

impl Drop for Pwm {
    fn drop(&mut self) {
        self.set_duty(0.0);
    }
}

fn high_share(duty: f64, active: Active) -> f64 {
    if active == Active::High { duty } else { 1.0 - duty }
}

/// A channel of the kernel's PWM interface in sysfs.
struct Channel {
    folder: PathBuf,
    period: Option<u32>,
    has_warned: bool,
}

impl Channel {
    fn export(machine: &Machine, chip: &str, number: u8, hertz: u32, high: f64) -> io::Result<Self> {
        let folder = format!("{chip}/pwm{number}");
        if !machine.has(&folder) {
            fs::write(machine.path(&format!("{chip}/export")), number.to_string())?;
        }
        let is_ours = |file| machine.may_use(&format!("{folder}/{file}"));
        machine.wait_for(UDEV_PATIENCE, || ["period", "duty_cycle", "enable"].into_iter().all(is_ours));
        let mut channel = Self { folder: machine.path(&folder), period: None, has_warned: false };
        channel.set(hertz, high)?;
        // Another program may have left it inverted. A chip that refuses cannot invert at all.
        let _ = fs::write(channel.folder.join("polarity"), "normal");
        channel.write("enable", 1)?;
        Ok(channel)
    }

    fn update(&mut self, hertz: u32, high: f64) {
        if let Err(error) = self.set(hertz, high)
            && !std::mem::replace(&mut self.has_warned, true)
        {
            log::warn!("cannot set {}: {error}; stop any other program that uses it", self.folder.display());
        }
    }

    fn set(&mut self, hertz: u32, high: f64) -> io::Result<()> {
        let period = NANOS_PER_SECOND / hertz.max(1);
        if self.period != Some(period) {
            // The kernel refuses a period shorter than the duty, and any duty while there is no period.
            self.write("period", period).or_else(|_| {
                self.write("duty_cycle", 0)?;
                self.write("period", period)
            })?;
            self.period = Some(period);
        }
        self.write("duty_cycle", (f64::from(period) * high).round() as u32)
    }

    fn write(&self, file: &str, value: u32) -> io::Result<()> {
        fs::write(self.folder.join(file), value.to_string())
    }
}
