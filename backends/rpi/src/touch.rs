//! The XPT2046, read for as long as PENIRQ is low.

use std::convert::Infallible;
use std::sync::Arc;

use embedded_hal::digital::{ErrorType, InputPin};
use embedded_hal::spi::SpiDevice;
use linux_embedded_hal::SpidevDevice;
use panel_core::{Point, Size};
use panel_ili9341::{Calibration, Reading, Touchscreen};
use panel_runtime::Error;

use crate::machine::Machine;
use crate::pins::{Pins, Sensor};
use crate::sampler::{Activity, Waker};
use crate::wiring::{Spi, Touch};
use crate::{lcd, spi};

pub(crate) struct TouchSensor<Bus = SpidevDevice> {
    driver: Touchscreen<Bus, PenIrq>,
    penirq: Arc<dyn Sensor>,
    spi: Spi,
    calibration: Calibration,
    has_warned: bool,
}

impl TouchSensor {
    pub(crate) fn open(
        machine: &Machine,
        pins: &dyn Pins,
        wiring: &Touch,
        waker: Waker,
    ) -> Result<Self, Error> {
        let bus = spi::open(machine, wiring.spi, wiring.hertz.into(), 0)?;
        Self::start(wiring, bus, pins.sensor(wiring.irq, waker)?)
    }
}

impl<Bus: SpiDevice> TouchSensor<Bus> {
    fn start(wiring: &Touch, bus: Bus, penirq: Box<dyn Sensor>) -> Result<Self, Error> {
        let penirq: Arc<dyn Sensor> = penirq.into();
        let driver = Touchscreen::new(bus, Some(PenIrq(penirq.clone())))
            .map_err(|error| lcd::failure(wiring.spi, error))?;
        Ok(Self { driver, penirq, spi: wiring.spi, calibration: wiring.calibration.0, has_warned: false })
    }

    pub(crate) fn read(&mut self) -> Result<Option<Reading>, Error> {
        self.driver.read().map_err(|error| lcd::failure(self.spi, error))
    }

    /// Reports the pixel under the finger on a `screen` of that size, or that there is none.
    pub(crate) fn sample(&mut self, screen: Size, report: impl FnOnce(Option<Point>)) -> Activity {
        let reading = self.read().unwrap_or_else(|error| {
            if !std::mem::replace(&mut self.has_warned, true) {
                log::warn!("{error}");
            }
            None
        });
        report(reading.map(|reading| self.calibration.locate_on(reading, lcd::ORIENTATION, screen)));
        // A touch too light to read has had its interrupt, and will raise no other as it firms up.
        if reading.is_some() || self.penirq.is_low() { Activity::Active } else { Activity::Idle }
    }
}

struct PenIrq(Arc<dyn Sensor>);

impl ErrorType for PenIrq {
    type Error = Infallible;
}

impl InputPin for PenIrq {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0.is_low())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.is_low())
    }
}

#[cfg(test)]
mod tests {
    use panel_ili9341_model::Xpt2046;

    use super::*;
    use crate::Wiring;
    use crate::fake::FakePins;

    fn start() -> (Xpt2046, FakePins, TouchSensor<impl SpiDevice>) {
        let chip = Xpt2046::new();
        let board = FakePins::default();
        let wiring = Wiring::parse("touch.calibration = [[3500, 500], [3500, 3300], [1500, 500]]").unwrap();
        let touch = wiring.touch().unwrap();
        let touch_sensor =
            TouchSensor::start(touch, chip.spi(), board.sensor(touch.irq, Waker::disconnected()).unwrap())
                .unwrap();
        chip.take_traffic();
        (chip, board, touch_sensor)
    }

    fn sample(touch_sensor: &mut TouchSensor<impl SpiDevice>) -> (Option<Point>, Activity) {
        let mut finger = None;
        let activity = touch_sensor.sample(Size::new(320, 240), |at| finger = Some(at));
        (finger.unwrap(), activity)
    }

    #[test]
    fn a_touch_is_followed_from_penirq_to_the_lift() {
        let (chip, board, mut touch_sensor) = start();
        assert_eq!((sample(&mut touch_sensor), chip.take_traffic().calls), ((None, Activity::Idle), 0));
        board.ground(17, true);
        chip.press_with(2500, 1900, 20_000);
        assert_eq!(sample(&mut touch_sensor), (None, Activity::Active));
        // Ten counts to the pixel, from the cross at 20, 20.
        chip.press(2500, 1900);
        assert_eq!(sample(&mut touch_sensor), (Some(Point::new(160, 120)), Activity::Active));
        chip.lift();
        board.ground(17, false);
        assert_eq!((sample(&mut touch_sensor), chip.fault()), ((None, Activity::Idle), None));
    }

    #[test]
    fn a_failed_bus_lifts_the_finger() {
        let (chip, board, mut touch_sensor) = start();
        board.ground(17, true);
        chip.press(2500, 1900);
        assert!(sample(&mut touch_sensor).0.is_some());
        chip.spi().fail_after(0);
        assert_eq!(sample(&mut touch_sensor).0, None);
    }
}
