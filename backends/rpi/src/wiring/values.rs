//! The kinds of value in a wiring file. Each error is a cause and a remedy.

use std::fmt;

use panel_ili9341::{Calibration, Reading};
use serde::de::{Error, IgnoredAny};
use serde::{Deserialize, Deserializer};
use toml::Value;

/// The highest GPIO on the 40-pin header.
const LAST_GPIO: u8 = 27;

/// A pin, by its BCM number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct Gpio(pub(crate) u8);

impl TryFrom<Value> for Gpio {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let text = normalized(&value);
        match text.trim_start_matches("gpio").trim_start_matches("bcm").trim().parse::<u8>() {
            Ok(number @ 0..=LAST_GPIO) => Ok(Self(number)),
            _ => Err(format!(
                "{text} is no pin; write its GPIO number, from 0 to {LAST_GPIO}, and not its place on the header"
            )),
        }
    }
}

impl fmt::Display for Gpio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GPIO{}", self.0)
    }
}

pub(super) fn gpio_or_none<'de, D: Deserializer<'de>>(source: D) -> Result<Option<Gpio>, D::Error> {
    let value = Value::deserialize(source)?;
    match normalized(&value).as_str() {
        "none" | "false" => Ok(None),
        _ => Gpio::try_from(value).map(Some).map_err(D::Error::custom),
    }
}

pub(super) fn backlight_pin<'de, D: Deserializer<'de>>(source: D) -> Result<Gpio, D::Error> {
    gpio_or_none(source)?.ok_or_else(|| {
        D::Error::custom(
            "a backlight needs a pin; if it has none, write enabled = false in place of this key",
        )
    })
}

pub(super) fn already_read<'de, D: Deserializer<'de>>(source: D) -> Result<(), D::Error> {
    IgnoredAny::deserialize(source).map(drop)
}

/// The level at which a line is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum Active {
    High,
    Low,
}

impl TryFrom<Value> for Active {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        match normalized(&value).as_str() {
            "high" => Ok(Self::High),
            "low" => Ok(Self::Low),
            other => Err(format!("{other} is no level; write \"high\" or \"low\"")),
        }
    }
}

/// A chip select of an SPI bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct Spi {
    pub(crate) bus: u8,
    pub(crate) select: u8,
}

impl Spi {
    pub(crate) fn device(self) -> String {
        format!("/dev/spidev{}.{}", self.bus, self.select)
    }
}

impl TryFrom<Value> for Spi {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let text = normalized(&value);
        let numbers = text.trim_start_matches("/dev/").trim_start_matches("spidev");
        let (bus, select) = numbers.split_once('.').unwrap_or_default();
        match (bus.parse(), select.parse()) {
            (Ok(bus), Ok(select)) => Ok(Self { bus, select }),
            _ => Err(format!("{text} is no SPI device; write one such as \"/dev/spidev0.0\"")),
        }
    }
}

/// A whole number from `MIN` to `MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct Within<const MIN: u32, const MAX: u32>(pub(crate) u32);

impl<const MIN: u32, const MAX: u32> TryFrom<Value> for Within<MIN, MAX> {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let text = normalized(&value);
        match text.trim_end_matches(".0").parse::<u32>() {
            Ok(number) if (MIN..=MAX).contains(&number) => Ok(Self(number)),
            _ => Err(format!("{text} is out of range; write a whole number from {MIN} to {MAX}")),
        }
    }
}

impl<const MIN: u32, const MAX: u32> From<Within<MIN, MAX>> for u32 {
    fn from(number: Within<MIN, MAX>) -> Self {
        number.0
    }
}

/// What reads the touch screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum TouchController {
    Xpt2046,
    /// A driver in the kernel.
    Evdev,
}

impl TryFrom<Value> for TouchController {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        match normalized(&value).as_str() {
            "xpt2046" | "ads7846" => Ok(Self::Xpt2046),
            "evdev" => Ok(Self::Evdev),
            other => Err(format!(
                "{other} is no touch controller that panel drives; \
                 write \"xpt2046\", or \"evdev\" for one that the kernel drives"
            )),
        }
    }
}

/// A touch calibration, written as the readings at three crosses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct TouchCalibration(pub(crate) Calibration);

impl TryFrom<Value> for TouchCalibration {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        type Pair = [Within<0, 4095>; 2];
        let reading = |[x, y]: Pair| Reading { x: x.0 as u16, y: y.0 as u16 };
        let fit = |pairs: [Pair; 3]| crate::calibrate::fit(pairs.map(reading));
        value.try_into().ok().and_then(fit).map(Self).ok_or_else(|| {
            "these are not the readings at three corners; run `panel doctor --calibrate` for the line".into()
        })
    }
}

/// A value with or without quotes, in either case.
pub(super) fn normalized(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_ascii_lowercase(),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Boolean(truth) => truth.to_string(),
        other => format!("this {}", other.type_str()),
    }
}
