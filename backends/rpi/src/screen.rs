//! The SPI display as a backend.

use std::fmt;

use panel_core::Point;
use panel_runtime::{Backend, Error, Finger, Frame, InputSender, Rotation, Viewport};

use crate::header::Header;
use crate::lcd::{Lcd, ORIENTATION};
use crate::machine::{Machine, Model};
use crate::pad::Pad;
use crate::watcher::{Activity, Waker, Watcher};
use crate::wiring::{Display, Wiring};

/// An ILI9341 and its touch screen. The picture is turned and scaled to fit 320 × 240.
///
/// The backlight belongs to [`Lines`](crate::Lines), so open those too. If the wiring has no backlight,
/// the pixels are dimmed in its place.
pub struct Screen {
    lcd: Lcd,
    viewport: Viewport,
    _touch: Option<Watcher>,
}

impl Screen {
    /// Starts the display, black. Touches go to `input`.
    pub fn open(wiring: &Wiring, rotation: Rotation, input: InputSender) -> Result<Self, Error> {
        let machine: Machine = Machine::this();
        let model: Model =
            machine.require_pi("drive an ILI9341", "use --backend window or --backend fbdev")?;
        let display: &Display = wiring.display().ok_or_else(|| -> Error {
            let remedy: &str = "remove enabled = false from [display], or use --backend fbdev";
            Error::new("drive an ILI9341", "the wiring file says that there is none", remedy)
        })?;
        let header: Header = Header::open(&machine, &model)?;
        let lcd: Lcd = Lcd::open(&machine, &header, display)?;
        let mut viewport: Viewport = Viewport::new(ORIENTATION.size(), rotation);
        viewport.set_dimming(wiring.backlight().is_none());

        let mut watcher: Option<Watcher> = None;
        if let Some(touch) = wiring.touch() {
            let mut finger: Finger = Finger::new(viewport.touch_map(), input);
            watcher = Some(Watcher::start("touch screen", |waker: Waker| -> Result<_, Error> {
                let mut pad: Pad = Pad::open(&machine, &header, touch, waker)?;
                Ok(move || -> Activity { pad.sample(|at: Option<Point>| -> () { finger.update(at) }) })
            })?);
        }
        Ok(Self { lcd, viewport, _touch: watcher })
    }
}

impl Backend for Screen {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        if self.viewport.update(frame).is_empty() {
            return Ok(());
        }
        self.lcd.show(self.viewport.picture().pixels())
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screen").finish_non_exhaustive()
    }
}
