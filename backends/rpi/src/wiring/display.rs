//! The section `[display]`.

use std::time::Duration;

use panel_core::Size;
use serde::Deserialize;
use toml::Value;

use super::values::{self, Gpio, Spi, Within, normalized};

/// The longest parameter list that still goes at the speed of a command on a 16-bit bus.
const MAX_PARAMETERS: usize = 32;
/// Reset, Sleep In, the window, Memory Write, Memory Access Control and Pixel Format.
const RESERVED_COMMANDS: [u8; 7] = [0x01, 0x10, 0x2A, 0x2B, 0x2C, 0x36, 0x3A];

/// The chip on a display module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum Controller {
    #[default]
    Ili9341,
    St7789,
    St7796,
    /// Behind the 16-bit bus of a 3.5" HAT.
    Ili9486,
    Ili9488,
}

impl Controller {
    const ALL: [Self; 5] = [Self::Ili9341, Self::St7789, Self::St7796, Self::Ili9486, Self::Ili9488];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Ili9341 => "ili9341",
            Self::St7789 => "st7789",
            Self::St7796 => "st7796",
            Self::Ili9486 => "ili9486",
            Self::Ili9488 => "ili9488",
        }
    }

    /// The columns and rows of its memory.
    fn memory(self) -> [u16; 2] {
        match self {
            Self::Ili9341 | Self::St7789 => [240, 320],
            Self::St7796 | Self::Ili9486 | Self::Ili9488 => [320, 480],
        }
    }

    fn usual_hertz(self) -> u32 {
        match self {
            Self::Ili9341 | Self::St7789 | Self::St7796 => 32_000_000,
            Self::Ili9486 => 16_000_000,
            Self::Ili9488 => 20_000_000,
        }
    }
}

impl TryFrom<Value> for Controller {
    type Error = String;

    /// Letters after the number, as in ST7789V, do not matter.
    fn try_from(value: Value) -> Result<Self, String> {
        let text = normalized(&value);
        Self::ALL.into_iter().find(|controller| text.starts_with(controller.name())).ok_or_else(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            format!("{text} is no controller that panel drives; write one of {names}, or use --backend fbdev")
        })
    }
}

/// A display, with its controller's defaults filled in.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Section")]
pub(crate) struct Display {
    pub(super) enabled: bool,
    pub(crate) controller: Controller,
    pub(crate) spi: Spi,
    pub(crate) spi_mode: u8,
    pub(crate) hertz: u32,
    pub(crate) dc: Gpio,
    pub(crate) reset: Option<Gpio>,
    /// The columns and rows of the memory that the glass shows, and the first of each.
    pub(crate) glass: [u16; 2],
    pub(crate) offset: [u16; 2],
    pub(crate) swap_red_blue: bool,
    pub(crate) invert: bool,
    pub(crate) mirror: bool,
    /// The time in which the whole picture is sent again.
    pub(crate) refresh: Option<Duration>,
    pub(crate) init: Vec<InitLine>,
}

impl Display {
    /// Its size as it is driven: lying on its side.
    pub(crate) fn size(&self) -> Size {
        Size::new(self.glass[1].into(), self.glass[0].into())
    }
}

impl Default for Display {
    fn default() -> Self {
        Section::default().try_into().expect("the defaults fit together")
    }
}

/// The section as it is written.
#[derive(Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "the section [display]")]
struct Section {
    enabled: bool,
    controller: Controller,
    spi: Spi,
    spi_mode: Within<0, 3>,
    hertz: Option<Within<100_000, 125_000_000>>,
    dc: Gpio,
    #[serde(deserialize_with = "values::gpio_or_none")]
    reset: Option<Gpio>,
    size: Option<Pair>,
    offset: Pair,
    swap_red_blue: bool,
    invert: Option<bool>,
    mirror: bool,
    refresh_seconds: Within<0, 86_400>,
    init: Vec<InitLine>,
}

impl Default for Section {
    fn default() -> Self {
        Self {
            enabled: true,
            controller: Controller::default(),
            spi: Spi { bus: 0, select: 0 },
            spi_mode: Within(0),
            hertz: None,
            dc: Gpio(22),
            reset: Some(Gpio(27)),
            size: None,
            offset: Pair([0, 0]),
            swap_red_blue: false,
            invert: None,
            mirror: false,
            refresh_seconds: Within(10),
            init: Vec::new(),
        }
    }
}

impl TryFrom<Section> for Display {
    type Error = String;

    fn try_from(section: Section) -> Result<Self, String> {
        let controller = section.controller;
        let memory = controller.memory();
        let mut glass = section.size.map_or(memory, |size| size.0);
        let mut offset = section.offset.0;
        if glass[0] > glass[1] {
            glass.reverse();
            offset.reverse();
        }
        let fits = |axis: usize| glass[axis] > 0 && glass[axis].saturating_add(offset[axis]) <= memory[axis];
        if !(fits(0) && fits(1)) || (controller == Controller::Ili9341 && glass != memory) {
            return Err(format!(
                "size and offset do not fit the {}, which has {}x{} pixels; correct them, or the controller",
                controller.name(),
                memory[0],
                memory[1]
            ));
        }
        let refresh = Duration::from_secs(section.refresh_seconds.0.into());
        Ok(Self {
            enabled: section.enabled,
            controller,
            spi: section.spi,
            spi_mode: section.spi_mode.0 as u8,
            hertz: section.hertz.map_or(controller.usual_hertz(), u32::from),
            dc: section.dc,
            reset: section.reset,
            glass,
            offset,
            swap_red_blue: section.swap_red_blue,
            invert: section.invert.unwrap_or(controller == Controller::St7789),
            mirror: section.mirror,
            refresh: (!refresh.is_zero()).then_some(refresh),
            init: section.init,
        })
    }
}

/// Two numbers of pixels, as `[135, 240]` or `"135x240"`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "Value")]
struct Pair([u16; 2]);

impl TryFrom<Value> for Pair {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let parts: Vec<String> = match &value {
            Value::Array(items) => items.iter().map(normalized).collect(),
            other => normalized(other).split(['x', '×', ',']).map(str::to_owned).collect(),
        };
        match parts.iter().map(|part| part.trim().parse()).collect::<Vec<_>>()[..] {
            [Ok(first), Ok(second)] => Ok(Self([first, second])),
            _ => Err(format!("{} is not two numbers; write them as [135, 240]", normalized(&value))),
        }
    }
}

/// A command for the controller, written as hexadecimal bytes.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct InitLine {
    pub(crate) command: u8,
    pub(crate) parameters: Vec<u8>,
}

impl TryFrom<Value> for InitLine {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let text = normalized(&value);
        let words = text.split([' ', ',']).filter(|word| !word.is_empty());
        let bytes: Option<Vec<u8>> =
            words.map(|word| u8::from_str_radix(word.trim_start_matches("0x"), 16).ok()).collect();
        // TOML has already made a decimal number of a bare 0x21.
        match bytes.as_deref().filter(|_| value.is_str()) {
            Some([command, ..]) if RESERVED_COMMANDS.contains(command) => {
                Err(format!("panel sends the command {command:02X} itself; remove it from init"))
            }
            Some([command, parameters @ ..]) if parameters.len() <= MAX_PARAMETERS => {
                Ok(Self { command: *command, parameters: parameters.to_vec() })
            }
            _ => Err(format!(
                "{text} is no command; write it and up to {MAX_PARAMETERS} parameters in hex, as \"C5 3E 28\""
            )),
        }
    }
}
