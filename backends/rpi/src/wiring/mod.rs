//! The wiring file: what is joined to which pin.

mod display;
mod pins;
#[cfg(test)]
mod tests;
mod values;

use std::path::Path;

use panel_core::Size;
use panel_runtime::Error;
use serde::Deserialize;

pub(crate) use display::{Controller, Display};
pub(crate) use values::{Active, Gpio, Spi, TouchCalibration, TouchController, Within};

/// The newest form of the file that this program reads.
const VERSION: u32 = 1;
/// How far a key may be from the one that is suggested for it.
const MAX_TYPOS: usize = 2;

/// What is joined to which of a Pi's pins. The default is an ILI9341 with touch and a backlight on
/// SPI0, as in `docs/raspberry-pi.md`, and a file says only what differs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wiring {
    pub(crate) parts: Parts,
}

impl Wiring {
    /// Reads a TOML file. An unknown key, a value out of range or a pin with two jobs is an error.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let fault = |cause: &str, remedy: &str| {
            Error::new("use the wiring file", format_args!("{}: {cause}", path.display()), remedy)
        };
        let text = panel_assets::read_text(path).map_err(|error| fault(error.cause(), error.remedy()))?;
        Self::parse(&text).map_err(|problem| fault(&problem.cause, &problem.remedy))
    }

    pub(crate) fn parse(text: &str) -> Result<Self, Problem> {
        // The version comes first, since a later one may have keys that this one lacks.
        if let Ok(Versioned { version }) = toml::from_str(text)
            && version != VERSION
        {
            return Err(Problem::new(
                format!("it has version {version}, and this program reads {VERSION}"),
                "update panel",
            ));
        }
        let parts = toml::from_str(text).map_err(|error| explain(&error, text))?;
        let wiring = Self { parts };
        pins::check(&wiring)?;
        Ok(wiring)
    }

    pub(crate) fn display(&self) -> Option<&Display> {
        Some(&self.parts.display).filter(|display| display.enabled)
    }

    /// The size of the SPI display before any rotation, unless there is none.
    pub fn display_size(&self) -> Option<Size> {
        self.display().map(Display::size)
    }

    /// The XPT2046, if there is one.
    pub(crate) fn touch(&self) -> Option<&Touch> {
        (self.touch_controller() == Some(TouchController::Xpt2046)).then_some(&self.parts.touch)
    }

    pub(crate) fn touch_controller(&self) -> Option<TouchController> {
        self.display().and(self.parts.touch.enabled.then_some(self.parts.touch.controller))
    }

    pub(crate) fn backlight(&self) -> Option<&Backlight> {
        let backlight = &self.parts.backlight;
        backlight.enabled.unwrap_or(self.parts.display.enabled).then_some(backlight)
    }

    /// Each pin in use, and the key that gives it its job.
    pub(crate) fn pins(&self) -> Vec<(Gpio, String)> {
        pins::in_use(self)
    }

    /// The pins of [`Lines`](crate::Lines).
    pub(crate) fn line_pins(&self) -> impl Iterator<Item = Gpio> {
        pins::of_lines(self).into_iter().map(|(pin, _)| pin)
    }
}

/// What is wrong with a wiring file.
#[derive(Debug)]
pub(crate) struct Problem {
    cause: String,
    remedy: String,
}

impl Problem {
    fn new(cause: String, remedy: impl Into<String>) -> Self {
        Self { cause, remedy: remedy.into() }
    }
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

/// The line, and for a misspelt key the likeliest one.
fn explain(error: &toml::de::Error, text: &str) -> Problem {
    let before = text.get(..error.span().unwrap_or_default().start).unwrap_or_default();
    let line = before.matches('\n').count() + 1;
    let quoted: Vec<&str> = error.message().split('`').skip(1).step_by(2).collect();
    match quoted.split_first() {
        Some((wrong, known)) if error.message().starts_with("unknown field") => {
            let remedy = match closest_match(wrong, known) {
                Some(likely) => format!("did you mean {likely}?"),
                None => format!("write one of {}", known.join(", ")),
            };
            Problem::new(format!("line {line}: there is no key {wrong:?}"), remedy)
        }
        Some((key, _)) if error.message().starts_with("missing field") => Problem::new(
            format!("line {line}: this section has no {key}"),
            "add the key, or remove the section",
        ),
        _ => {
            // Serde passes a value's error on only as text.
            let message = error.message();
            let (cause, remedy) =
                message.rsplit_once("; ").unwrap_or((message, "see docs/raspberry-pi.md for its keys"));
            Problem::new(format!("line {line}: {cause}"), remedy)
        }
    }
}

fn closest_match<'a>(wrong: &str, known: &[&'a str]) -> Option<&'a str> {
    let edits = |key: &&str| strsim::damerau_levenshtein(&wrong.to_lowercase(), key);
    known.iter().copied().min_by_key(edits).filter(|key| edits(key) <= MAX_TYPOS)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Parts {
    #[serde(rename = "version", deserialize_with = "values::already_read")]
    _version: (),
    display: Display,
    touch: Touch,
    backlight: Backlight,
    pub(crate) buzzer: Option<Buzzer>,
    pub(crate) busy: Option<Signal>,
    pub(crate) rs485: Option<Signal>,
    pub(crate) keys: Option<Keys>,
    pub(crate) gpio: Option<HostPins>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "the section [touch]")]
pub(crate) struct Touch {
    enabled: bool,
    controller: TouchController,
    pub(crate) spi: Spi,
    pub(crate) hertz: Within<10_000, 3_250_000>,
    pub(crate) irq: Gpio,
    pub(crate) calibration: TouchCalibration,
}

impl Default for Touch {
    fn default() -> Self {
        Self {
            enabled: true,
            controller: TouchController::Xpt2046,
            spi: Spi { bus: 0, select: 1 },
            hertz: Within(1_000_000),
            irq: Gpio(17),
            calibration: TouchCalibration::default(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "the section [backlight]")]
pub(crate) struct Backlight {
    /// Unless it says, there is a backlight if there is a display.
    enabled: Option<bool>,
    #[serde(deserialize_with = "values::backlight_pin")]
    pub(crate) pin: Gpio,
    pub(crate) active: Active,
    /// Overrules the frequency that the host asks for.
    pub(crate) hertz: Option<Within<50, 100_000>>,
}

impl Default for Backlight {
    fn default() -> Self {
        Self { enabled: None, pin: Gpio(18), active: Active::High, hertz: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the section [buzzer]")]
pub(crate) struct Buzzer {
    pub(crate) pin: Gpio,
    pub(crate) active: Option<Active>,
    /// The tone of a passive buzzer. One that makes its own has none.
    pub(crate) hertz: Option<Within<50, 20_000>>,
}

/// An output that is either on or off.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a section with a pin")]
pub(crate) struct Signal {
    pub(crate) pin: Gpio,
    pub(crate) active: Option<Active>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the section [keys]")]
pub(crate) struct Keys {
    /// With no rows, each column is one key to ground.
    #[serde(default)]
    pub(crate) rows: Vec<Gpio>,
    pub(crate) columns: Vec<Gpio>,
    pub(crate) debounce_ms: Option<Within<0, 1000>>,
}

/// The pins that the host sets and reads, from its pin 0 on.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the section [gpio]")]
pub(crate) struct HostPins {
    pub(crate) pins: Vec<Gpio>,
}
