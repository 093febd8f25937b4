//! A display module: the controller, its pins and its glass.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};

use crate::controller::Controller;
use crate::{Fault, Kind, Spi, Traffic};

const WHITE: u16 = 0xFFFF;

/// How a module's glass differs from the common kind, which is the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct Glass {
    /// Its colour filters run red first, not blue first.
    pub rgb: bool,
    /// It shows the negative, as IPS does.
    pub inverted: bool,
}

/// The module that [`Lcd::new`] makes.
pub type Ili9341 = Lcd;

/// A display module on four-wire SPI.
pub struct Lcd {
    controller: Rc<RefCell<Controller>>,
    spi: Spi,
    glass: Glass,
}

impl Default for Lcd {
    fn default() -> Self {
        Self::new()
    }
}

impl Lcd {
    /// A common ILI9341 module, just powered, with noise in its memory.
    pub fn new() -> Self {
        Self::with_glass(Glass::default())
    }

    /// The same, with other glass.
    pub fn with_glass(glass: Glass) -> Self {
        Self::build(Kind::Ili9341, glass)
    }

    /// A module with any controller, and the glass that usually comes with it.
    pub fn of(kind: Kind) -> Self {
        Self::build(kind, kind.glass())
    }

    fn build(kind: Kind, glass: Glass) -> Self {
        let controller = Rc::new(RefCell::new(Controller::new(kind)));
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

    /// Lets the supply dip. The controller resets itself, and its memory holds noise.
    pub fn lose_power(&self) {
        self.controller.borrow_mut().lose_power();
    }

    /// The parameters that a power or timing command has been given since the last reset.
    pub fn register(&self, command: u8) -> Option<Vec<u8>> {
        self.controller.borrow().registers.get(&command).cloned()
    }

    /// The traffic since this was last asked.
    pub fn take_traffic(&self) -> Traffic {
        self.spi.take_traffic()
    }

    /// Its memory as the glass shows it: RGB565 in portrait, at [`Kind::size`]. It is all white unless
    /// the display is on, and has been awake for 120 ms.
    pub fn shown(&self) -> Vec<u16> {
        let controller = &self.controller.borrow();
        if !controller.is_showing() {
            return vec![WHITE; controller.memory.cells.len()];
        }
        let mut shown = controller.memory.cells.clone();
        if controller.kind.has_column_0_at_the_right() {
            shown.chunks_mut(controller.kind.size().0).for_each(<[u16]>::reverse);
        }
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
