//! The SPI display as a backend.

use std::fmt;
use std::os::fd::BorrowedFd;
use std::path::PathBuf;
use std::time::Instant;

use panel_fbdev::{Calibration, InputThread};
use panel_runtime::{Backend, Error, Finger, Flow, Frame, InputSender, Rotation, Viewport};
use rustix::event::{PollFd, PollFlags, poll};

use crate::header::Header;
use crate::lcd::Lcd;
use crate::machine::Machine;
use crate::sampler::Sampler;
use crate::touch::TouchSensor;
use crate::wiring::{TouchController, Wiring};

const ACTION: &str = "drive an SPI display";

/// An SPI display and its touch screen. The picture is turned and scaled to fit.
///
/// The backlight belongs to [`Lines`](crate::Lines), so open those too. If the wiring has no backlight,
/// the pixels are dimmed in its place. Dropping it leaves the display black.
pub struct Screen {
    lcd: Lcd,
    viewport: Viewport,
    _touch: Option<Sampler>,
    _evdev: Option<InputThread>,
}

impl Screen {
    /// Starts the display, black. Touches go to `input`.
    pub fn open(wiring: &Wiring, rotation: Rotation, input: InputSender) -> Result<Self, Error> {
        Self::open_with_evdev(wiring, rotation, &[], Calibration::default(), input)
    }

    /// The same, and reads the `named` event devices, whose touch sensor lies as `sensor` says. With none
    /// named, all that there are are read if the wiring takes its touch from evdev.
    pub fn open_with_evdev(
        wiring: &Wiring,
        rotation: Rotation,
        named: &[PathBuf],
        sensor: Calibration,
        input: InputSender,
    ) -> Result<Self, Error> {
        let machine = Machine::this();
        let model = machine.require_pi(ACTION, "use --backend window or --backend fbdev")?;
        let display = wiring.display().ok_or_else(|| {
            let remedy = "remove enabled = false from [display], or use --backend fbdev";
            Error::new(ACTION, "the wiring file says that there is none", remedy)
        })?;
        let reads_evdev = !named.is_empty() || wiring.touch_controller() == Some(TouchController::Evdev);
        if !reads_evdev && sensor != Calibration::default() {
            let remedy =
                "write controller = \"evdev\" under [touch], or run `panel doctor --calibrate` instead";
            return Err(Error::new("use --touch", "it is for touch from evdev", remedy));
        }

        let header = Header::open(&machine, &model)?;
        let lcd = Lcd::open(&machine, &header, display)?;
        let size = display.size();
        let mut viewport = Viewport::new(size, rotation);
        viewport.set_dimming(wiring.backlight().is_none());

        let evdev =
            reads_evdev.then(|| InputThread::start(named, sensor, &viewport, input.clone())).transpose()?;
        let mut sampler = None;
        if let Some(touch) = wiring.touch() {
            let mut finger = Finger::new(viewport.touch_map(), input);
            sampler = Some(Sampler::start("touch screen", |waker| {
                let mut touch_sensor = TouchSensor::open(&machine, &header, touch, waker)?;
                Ok(move || touch_sensor.sample(size, |at| finger.update(at)))
            })?);
        }
        Ok(Self { lcd, viewport, _touch: sampler, _evdev: evdev })
    }
}

impl Backend for Screen {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        if self.viewport.update(frame).is_empty() {
            return Ok(());
        }
        self.lcd.show(self.viewport.picture().pixels())
    }

    fn wait(&mut self, wake: BorrowedFd<'_>) -> Result<Flow, Error> {
        let due = self.lcd.refresh_due();
        let timeout = due.and_then(|due| due.saturating_duration_since(Instant::now()).try_into().ok());
        // An interrupted sleep only ends early.
        let _ = poll(&mut [PollFd::new(&wake, PollFlags::IN)], timeout.as_ref());
        if due.is_some_and(|due| due <= Instant::now()) {
            self.lcd.refresh(self.viewport.picture().pixels())?;
        }
        Ok(Flow::Continue)
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screen").finish_non_exhaustive()
    }
}
