//! The SPI display as a backend.

use std::fmt;

use panel_runtime::{Backend, Error, Finger, Frame, InputSender, Rotation, Viewport};

use crate::header::Header;
use crate::lcd::{Lcd, ORIENTATION};
use crate::machine::Machine;
use crate::sampler::Sampler;
use crate::touch::TouchSensor;
use crate::wiring::Wiring;

/// An ILI9341 and its touch screen. The picture is turned and scaled to fit 320 × 240.
///
/// The backlight belongs to [`Lines`](crate::Lines), so open those too. If the wiring has no backlight,
/// the pixels are dimmed in its place.
pub struct Screen {
    lcd: Lcd,
    viewport: Viewport,
    _touch: Option<Sampler>,
}

impl Screen {
    /// Starts the display, black. Touches go to `input`.
    pub fn open(wiring: &Wiring, rotation: Rotation, input: InputSender) -> Result<Self, Error> {
        let machine = Machine::this();
        let model = machine.require_pi("drive an ILI9341", "use --backend window or --backend fbdev")?;
        let display = wiring.display().ok_or_else(|| {
            let remedy = "remove enabled = false from [display], or use --backend fbdev";
            Error::new("drive an ILI9341", "the wiring file says that there is none", remedy)
        })?;
        let header = Header::open(&machine, &model)?;
        let lcd = Lcd::open(&machine, &header, display)?;
        let mut viewport = Viewport::new(ORIENTATION.size(), rotation);
        viewport.set_dimming(wiring.backlight().is_none());

        let mut sampler = None;
        if let Some(touch) = wiring.touch() {
            let mut finger = Finger::new(viewport.touch_map(), input);
            sampler = Some(Sampler::start("touch screen", |waker| {
                let mut touch_sensor = TouchSensor::open(&machine, &header, touch, waker)?;
                Ok(move || touch_sensor.sample(|at| finger.update(at)))
            })?);
        }
        Ok(Self { lcd, viewport, _touch: sampler })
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
