//! The flags that choose a screen, and opening it.

use std::fmt;
use std::path::PathBuf;

use anyhow::ensure;
use panel_core::Size;
#[cfg(target_os = "linux")]
use panel_rpi::{Lines, Wiring};
use panel_runtime::{Backend, InputSender, Rotation};
use panel_window::Window;

/// An ILI9341 as it lies at rotation 0.
const ILI9341_SIZE: Size = Size::new(320, 240);

/// Where the picture goes, and where touches come from.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Screen")]
pub(crate) struct ScreenArgs {
    /// Where to show the picture
    #[arg(long, value_enum, default_value_t = BackendArg::Window)]
    backend: BackendArg,

    /// Turn the picture clockwise by 0, 90, 180 or 270 degrees
    #[arg(long, value_name = "DEGREES", default_value_t, allow_negative_numbers = true)]
    rotate: Rotation,

    /// For fbdev: the framebuffer, such as /dev/fb1 [default: the first]
    #[arg(long, value_name = "DEV")]
    fb: Option<PathBuf>,

    /// For fbdev: a touch screen or keypad, such as /dev/input/event0; repeat it for more [default: all]
    #[arg(long, value_name = "DEV")]
    input: Vec<PathBuf>,

    /// For fbdev: how the touch sensor lies, from swap, invert-x, invert-y, x=LEFT:RIGHT and y=TOP:BOTTOM, joined by commas
    #[arg(long, value_name = "WORDS")]
    touch: Option<String>,

    /// A Raspberry Pi's pins, for any backend [default: none; for ili9341, the documented wiring]
    #[arg(long, value_name = "FILE")]
    wiring: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum BackendArg {
    /// A resizable window, with the mouse as the touch screen and the keyboard as the keypad; F12 saves a screenshot
    Window,
    /// A Linux framebuffer, such as an HDMI or DSI screen with no desktop
    Fbdev,
    /// An ILI9341 on a Raspberry Pi's SPI, with XPT2046 touch
    Ili9341,
    /// Nowhere
    None,
}

/// What the flags have opened.
pub(crate) struct Devices {
    pub(crate) screen: Option<Box<dyn Backend>>,
    pub(crate) hardware: Option<Lines>,
}

/// The error of a window that does not open, which the demo can do without.
#[derive(Debug)]
pub(crate) struct NoWindow(pub(crate) panel_runtime::Error);

impl fmt::Display for NoWindow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for NoWindow {}

impl ScreenArgs {
    /// The size of picture that fills the screen, where that is known without opening it.
    pub(crate) fn native_size(&self) -> Option<Size> {
        (self.backend == BackendArg::Ili9341).then_some(self.rotate.turn_size(ILI9341_SIZE))
    }

    /// Opens the screen and the pins. `title` and `size` are for a window.
    pub(crate) fn open(&self, title: &str, size: Size, input: &InputSender) -> anyhow::Result<Devices> {
        let fbdev_flags = [
            ("--fb", self.fb.is_some()),
            ("--input", !self.input.is_empty()),
            ("--touch", self.touch.is_some()),
        ];
        for (flag, given) in fbdev_flags {
            ensure!(
                !given || self.backend == BackendArg::Fbdev,
                "cannot use {flag}: it is for a framebuffer; add --backend fbdev, or leave it out"
            );
        }
        let mut devices = self.open_linux_devices(input)?;
        if self.backend == BackendArg::Window {
            devices.screen =
                Some(Box::new(Window::open(title, size, self.rotate, input.clone()).map_err(NoWindow)?));
        }
        Ok(devices)
    }

    #[cfg(target_os = "linux")]
    fn open_linux_devices(&self, input: &InputSender) -> anyhow::Result<Devices> {
        let wiring = self.wiring.as_deref().map(Wiring::read).transpose()?.unwrap_or_default();
        let screen: Option<Box<dyn Backend>> = match self.backend {
            BackendArg::Fbdev => {
                let mut options = panel_fbdev::Options::default();
                options.device.clone_from(&self.fb);
                options.inputs.clone_from(&self.input);
                options.rotation = self.rotate;
                options.touch = self.touch.as_deref().unwrap_or_default().parse()?;
                Some(Box::new(panel_fbdev::Fbdev::open(&options, input.clone())?))
            }
            BackendArg::Ili9341 => {
                Some(Box::new(panel_rpi::Screen::open(&wiring, self.rotate, input.clone())?))
            }
            BackendArg::Window | BackendArg::None => None,
        };
        let wired = self.wiring.is_some() || self.backend == BackendArg::Ili9341;
        let hardware = if wired { Some(Lines::open(&wiring, input.clone())?) } else { None };
        Ok(Devices { screen, hardware })
    }

    #[cfg(not(target_os = "linux"))]
    fn open_linux_devices(&self, _input: &InputSender) -> anyhow::Result<Devices> {
        ensure!(
            matches!(self.backend, BackendArg::Window | BackendArg::None) && self.wiring.is_none(),
            "cannot use fbdev, ili9341 or --wiring: they need Linux; use --backend window or none"
        );
        Ok(Devices { screen: None, hardware: None })
    }
}

/// Only Linux has pins.
#[cfg(not(target_os = "linux"))]
pub(crate) enum Lines {}

#[cfg(not(target_os = "linux"))]
impl panel_runtime::Hardware for Lines {}
