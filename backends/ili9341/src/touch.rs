//! The XPT2046, and the ADS7846 that it copies.

use embedded_hal::digital::InputPin;
use embedded_hal::spi::SpiDevice;

use crate::Error;

// Control bytes for 12-bit differential conversions. Bit 0 keeps the plates driven, and PENIRQ off.
const X: u8 = 0xD1;
const Y: u8 = 0x91;
const Z1: u8 = 0xB1;
const Z2: u8 = 0xC1;
const POWER_DOWN: u8 = 0x90;

/// One transfer. Pressure comes at both ends, to catch a finger that lands or lifts in between.
/// The first conversion of each axis only lets the plate settle.
const BURST: [u8; 17] = [Z1, Z2, X, X, X, X, X, X, Y, Y, Y, Y, Y, Y, Z1, Z2, POWER_DOWN];

const FULL_SCALE: u16 = 4095;
/// Less than this on Z1 is noise on plates that do not meet.
const MIN_Z1: u16 = 16;
/// The lightest touch that is trusted, in 4096ths of the X plate's resistance: 3.2 kΩ on 400 Ω.
const MAX_RESISTANCE: u32 = 8 * 4096;
/// How far the middle three of five conversions may spread: about four pixels.
const MAX_SPREAD: u16 = 48;
/// A resting finger wanders by this much, which is under a pixel.
const JITTER: u16 = 8;

/// Where the plates meet, in the converter's counts. A [`Calibration`](crate::Calibration) makes it a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    /// Along the X plate, from 0 to 4095.
    pub x: u16,
    /// Along the Y plate, from 0 to 4095.
    pub y: u16,
}

/// An XPT2046 or ADS7846 on a resistive touch screen.
///
/// Each axis is the median of five conversions. A reading is dropped if they disagree or the touch is too
/// light, and the finger then stays where it was, so that noise neither moves it nor lifts it.
pub struct Touchscreen<Spi, Pen> {
    spi: Spi,
    penirq: Option<Pen>,
    held: Option<Reading>,
}

impl<Spi: SpiDevice, Pen: InputPin> Touchscreen<Spi, Pen> {
    /// Powers the converter down, which turns PENIRQ on.
    ///
    /// With `penirq`, the bus is left alone until the screen is touched, and the pin says when the finger
    /// lifts. With `None::<NoPin>`, every read is a transfer, and pressure alone decides.
    ///
    /// # Errors
    ///
    /// If the bus fails.
    pub fn new(spi: Spi, penirq: Option<Pen>) -> Result<Self, Error> {
        let mut screen = Self { spi, penirq, held: None };
        screen.convert([POWER_DOWN])?;
        Ok(screen)
    }

    /// Where the finger is, or `None` if there is none. Call it every 5 to 20 ms. It does not wait, and
    /// makes at most one transfer, of 51 bytes.
    ///
    /// # Errors
    ///
    /// If the bus or the pin fails.
    pub fn read(&mut self) -> Result<Option<Reading>, Error> {
        if let Some(pin) = &mut self.penirq
            && pin.is_high().or(Err(Error::PenPin))?
        {
            self.held = None;
            return Ok(None);
        }
        let [z1, z2, _, x0, x1, x2, x3, x4, _, y0, y1, y2, y3, y4, last_z1, last_z2, _] =
            self.convert(BURST)?;
        if z1.max(last_z1) < MIN_Z1 && self.penirq.is_none() {
            self.held = None;
        } else if let (Some(x), Some(y)) = (median([x0, x1, x2, x3, x4]), median([y0, y1, y2, y3, y4]))
            && is_firm(x, z1, z2)
            && is_firm(x, last_z1, last_z2)
            && self.held.is_none_or(|held| held.x.abs_diff(x).max(held.y.abs_diff(y)) > JITTER)
        {
            self.held = Some(Reading { x, y });
        }
        Ok(self.held)
    }

    fn convert<const N: usize>(&mut self, controls: [u8; N]) -> Result<[u16; N], Error> {
        let mut frames = controls.map(|control| [control, 0, 0]);
        self.spi.transfer_in_place(frames.as_flattened_mut()).or(Err(Error::Spi))?;
        Ok(frames.map(|[_, high, low]| (u16::from_be_bytes([high, low]) >> 3) & FULL_SCALE))
    }
}

/// The middle value, unless its neighbours are far from it, or it is at a rail, as on an open plate.
fn median(mut values: [u16; 5]) -> Option<u16> {
    values.sort_unstable();
    let [_, low, middle, high, _] = values;
    (high - low <= MAX_SPREAD && (1..FULL_SCALE).contains(&middle)).then_some(middle)
}

fn is_firm(x: u16, z1: u16, z2: u16) -> bool {
    z1 >= MIN_Z1 && u32::from(x) * u32::from(z2.saturating_sub(z1)) / u32::from(z1) <= MAX_RESISTANCE
}
