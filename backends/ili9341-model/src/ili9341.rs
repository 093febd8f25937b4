//! A display module: the controller, its pins and its glass.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use crate::controller::Controller;
use crate::{COLUMNS, Fault, ROWS, Spi, Traffic};

const WHITE: u16 = 0xFFFF;

/// How a module's glass differs from the common kind, which is the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Glass {
    /// Its colour filters run red first, not blue first.
    pub rgb: bool,
    /// It shows the negative, as IPS does.
    pub inverted: bool,
}

/// A module with an ILI9341 on four-wire SPI.
pub struct Ili9341 {
    controller: Rc<RefCell<Controller>>,
    spi: Spi,
    glass: Glass,
}

impl Default for Ili9341 {
    fn default() -> Self {
        Self::new()
    }
}

impl Ili9341 {
    /// A common module, just powered, with noise in its memory.
    pub fn new() -> Self {
        Self::with_glass(Glass::default())
    }

    /// The same, with other glass.
    pub fn with_glass(glass: Glass) -> Self {
        let controller = Rc::new(RefCell::new(Controller::new()));
        Self { spi: Spi::new(controller.clone()), controller, glass }
    }

    /// Its bus.
    pub fn spi(&self) -> Spi {
        self.spi.clone()
    }

    /// Its data/command pin.
    pub fn dc(&self) -> Output {
        let drive = |controller: &mut Controller, high| controller.dc = Some(high);
        Output { controller: self.controller.clone(), drive }
    }

    /// Its reset pin, which is high until it is driven.
    pub fn reset(&self) -> Output {
        Output { controller: self.controller.clone(), drive: Controller::set_reset }
    }

    /// What moves its clock.
    pub fn delay(&self) -> Delay {
        Delay(self.controller.clone())
    }

    /// The first rule that was broken.
    pub fn fault(&self) -> Option<Fault> {
        self.controller.borrow().fault
    }

    /// The traffic since this was last asked.
    pub fn take_traffic(&self) -> Traffic {
        self.spi.take_traffic()
    }

    /// Its memory as the glass shows it: RGB565 in portrait, [`COLUMNS`] to a row. It is all white unless
    /// the display is on, and has been awake for 120 ms.
    pub fn shown(&self) -> Vec<u16> {
        let controller = &self.controller.borrow();
        if !controller.is_showing() {
            return vec![WHITE; COLUMNS * ROWS];
        }
        let mut shown = controller.memory.cells.clone();
        // Modules have column 0 at the right.
        shown.chunks_mut(COLUMNS).for_each(<[u16]>::reverse);
        if controller.memory.is_bgr() == self.glass.rgb {
            shown.iter_mut().for_each(|pixel| *pixel = *pixel << 11 | *pixel & 0x07E0 | *pixel >> 11);
        }
        if controller.inverted != self.glass.inverted {
            shown.iter_mut().for_each(|pixel| *pixel = !*pixel);
        }
        shown
    }
}

/// A pin that the host drives.
pub struct Output {
    controller: Rc<RefCell<Controller>>,
    drive: fn(&mut Controller, bool),
}

impl ErrorType for Output {
    type Error = Infallible;
}

impl OutputPin for Output {
    fn set_low(&mut self) -> Result<(), Infallible> {
        (self.drive)(&mut self.controller.borrow_mut(), false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        (self.drive)(&mut self.controller.borrow_mut(), true);
        Ok(())
    }
}

/// Moves a module's clock, and does not sleep.
pub struct Delay(Rc<RefCell<Controller>>);

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().now += Duration::from_nanos(ns.into());
    }
}
