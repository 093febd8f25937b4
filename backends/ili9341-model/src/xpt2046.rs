//! An XPT2046 on two resistive plates.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::rc::Rc;

use embedded_hal::digital::{ErrorType, InputPin};

use crate::bus::Chip;
use crate::{Fault, Spi, Traffic};

// The fields of a control byte.
const START: u8 = 0x80;
const CHANNEL: u8 = 0x70;
const EIGHT_BITS_OR_SINGLE_ENDED: u8 = 0x0C;
const STAY_ON: u8 = 0x01;

const CHANNEL_Y: u8 = 0x10;
const CHANNEL_Z1: u8 = 0x30;
const CHANNEL_Z2: u8 = 0x40;
const CHANNEL_X: u8 = 0x50;

const FULL_SCALE: u32 = 4095;
const PLATE_OHMS: u32 = 400;
const FIRM_OHMS: u32 = 500;
/// How far off X or Y is when its plate has only just been driven.
const UNSETTLED: i32 = 150;

/// A touch controller in 12-bit differential mode, on plates of 400 Ω.
pub struct Xpt2046 {
    converter: Rc<RefCell<Converter>>,
    spi: Spi,
}

#[derive(Clone, Copy)]
struct Contact {
    x: u32,
    y: u32,
    ohms: u32,
}

#[derive(Default)]
struct Converter {
    contact: Option<Contact>,
    conversions_until_lift: Option<u32>,
    noise: VecDeque<i32>,
    /// The channel whose plates are still driven. PENIRQ is off meanwhile.
    driven: Option<u8>,
    /// What the next 16 clocks shift out.
    output: u16,
    fault: Option<Fault>,
}

impl Default for Xpt2046 {
    fn default() -> Self {
        Self::new()
    }
}

impl Xpt2046 {
    /// Untouched, and with PENIRQ off, as an earlier program may have left it.
    pub fn new() -> Self {
        let converter = Rc::new(RefCell::new(Converter { driven: Some(CHANNEL_Z1), ..Converter::default() }));
        Self { spi: Spi::new(converter.clone()), converter }
    }

    /// Its bus.
    pub fn spi(&self) -> Spi {
        self.spi.clone()
    }

    /// Its PENIRQ pin.
    pub fn penirq(&self) -> PenIrq {
        PenIrq(self.converter.clone())
    }

    /// Presses firmly, this many 4095ths along each plate.
    pub fn press(&self, x: u16, y: u16) {
        self.press_with(x, y, FIRM_OHMS);
    }

    /// Presses with this resistance between the plates. More is lighter.
    pub fn press_with(&self, x: u16, y: u16, ohms: u32) {
        let along = |counts| u32::from(counts).min(FULL_SCALE);
        self.converter.borrow_mut().contact = Some(Contact { x: along(x), y: along(y), ohms });
    }

    /// Lifts the finger.
    pub fn lift(&self) {
        self.converter.borrow_mut().contact = None;
    }

    /// Lifts the finger after this many more conversions.
    pub fn lift_after(&self, conversions: u32) {
        self.converter.borrow_mut().conversions_until_lift = Some(conversions);
    }

    /// Adds these errors to the coming conversions of X and Y, one to each.
    pub fn add_noise(&self, counts: impl IntoIterator<Item = i32>) {
        self.converter.borrow_mut().noise.extend(counts);
    }

    /// The first rule that was broken.
    pub fn fault(&self) -> Option<Fault> {
        self.converter.borrow().fault
    }

    /// The traffic since this was last asked.
    pub fn take_traffic(&self) -> Traffic {
        self.spi.take_traffic()
    }
}

impl Converter {
    fn convert(&mut self, control: u8) -> u16 {
        if self.conversions_until_lift == Some(0) {
            self.contact = None;
        }
        self.conversions_until_lift = self.conversions_until_lift.and_then(|left| left.checked_sub(1));
        let channel = control & CHANNEL;
        let settled = self.driven == Some(channel);
        self.driven = (control & STAY_ON != 0).then_some(channel);

        let counts = match (control & (CHANNEL | EIGHT_BITS_OR_SINGLE_ENDED), self.contact) {
            (CHANNEL_X | CHANNEL_Y, contact) => {
                // An open plate floats, and may well read like a touch.
                let (x, y) = contact.map_or((700, 3000), |at| (at.x, at.y));
                let error = self.noise.pop_front().unwrap_or(0) + if settled { 0 } else { UNSETTLED };
                (if channel == CHANNEL_X { x } else { y }) as i32 + error
            }
            (CHANNEL_Z1, None) => 0,
            (CHANNEL_Z2, None) => FULL_SCALE as i32,
            (CHANNEL_Z1 | CHANNEL_Z2, Some(Contact { x, y, ohms })) => {
                // The current runs from Y+ through the contact to X-. Z1 is below the contact, Z2 above.
                let below = f64::from(PLATE_OHMS * x) / f64::from(FULL_SCALE);
                let above = f64::from(PLATE_OHMS * (FULL_SCALE - y)) / f64::from(FULL_SCALE);
                let tapped = if channel == CHANNEL_Z1 { below } else { below + f64::from(ohms) };
                (f64::from(FULL_SCALE) * tapped / (below + f64::from(ohms) + above)) as i32
            }
            _ => {
                self.fault.get_or_insert(Fault::Unknown(control));
                0
            }
        };
        counts.clamp(0, FULL_SCALE as i32) as u16
    }
}

impl Chip for Converter {
    fn exchange(&mut self, bytes: &mut [u8]) {
        for byte in bytes {
            let control = std::mem::replace(byte, (self.output >> 8) as u8);
            self.output <<= 8;
            if control & START != 0 {
                // One busy clock, twelve bits, then zeros.
                self.output = self.convert(control) << 3;
            } else if control != 0 {
                self.fault.get_or_insert(Fault::Unknown(control));
            }
        }
    }
}

/// The pin that is low while the screen is touched.
pub struct PenIrq(Rc<RefCell<Converter>>);

impl ErrorType for PenIrq {
    type Error = Infallible;
}

impl InputPin for PenIrq {
    fn is_low(&mut self) -> Result<bool, Infallible> {
        let converter = &mut self.0.borrow_mut();
        if converter.driven.is_some() {
            converter.fault.get_or_insert(Fault::PenIrqOff);
        }
        Ok(converter.contact.is_some())
    }

    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(!self.is_low()?)
    }
}
