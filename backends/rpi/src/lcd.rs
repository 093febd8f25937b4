//! The ILI9341, on the Pi's pins.

use std::convert::Infallible;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, OutputPin};
use embedded_hal::spi::SpiDevice;
use linux_embedded_hal::{Delay, SpidevDevice};
use panel_ili9341::{ColorOrder, Options, Orientation, PIXELS, Shadowed};
use panel_runtime::Error;

use crate::machine::Machine;
use crate::pins::{Drive, Driver, Pins};
use crate::spi;
use crate::wiring::{Display, Spi};

/// The display is always driven this way up, and the picture is turned to suit.
pub(crate) const ORIENTATION: Orientation = Orientation::Landscape;

pub(crate) struct Lcd<Bus = SpidevDevice, Pin = Output> {
    driver: Shadowed<Bus, Pin, Pin, Vec<u8>, Vec<u16>>,
    spi: Spi,
}

impl Lcd {
    pub(crate) fn open(machine: &Machine, pins: &dyn Pins, wiring: &Display) -> Result<Self, Error> {
        let bus = spi::open(machine, wiring.spi, wiring.hertz.into())?;
        let output = |pin| pins.driver(pin, Drive::High).map(Output);
        let dc = output(wiring.dc)?;
        let reset = wiring.reset.map(output).transpose()?;
        Self::start(machine, wiring, bus, dc, reset, &mut Delay)
    }
}

impl<Bus: SpiDevice, Pin: OutputPin> Lcd<Bus, Pin> {
    pub(crate) fn start(
        machine: &Machine,
        wiring: &Display,
        bus: Bus,
        dc: Pin,
        reset: Option<Pin>,
        delay: &mut impl DelayNs,
    ) -> Result<Self, Error> {
        let mut options = Options::default();
        options.orientation = ORIENTATION;
        options.color_order = if wiring.swap_red_blue { ColorOrder::Rgb } else { ColorOrder::Bgr };
        options.invert = wiring.invert;
        let block = vec![0; spi::block_size(machine)];
        let fault = |error| failure(wiring.spi, error);
        let display = panel_ili9341::Display::new(bus, dc, reset, block, delay, options).map_err(fault)?;
        Ok(Self { driver: Shadowed::new(display, vec![0; PIXELS]).map_err(fault)?, spi: wiring.spi })
    }

    /// Sends what differs from the last picture.
    pub(crate) fn show(&mut self, pixels: &[u16]) -> Result<(), Error> {
        self.driver.update(pixels).map_err(|error| failure(self.spi, error))
    }
}

/// A transfer has failed on a device that did open.
pub(crate) fn failure(spi: Spi, error: panel_ili9341::Error) -> Error {
    Error::new(
        format_args!("use {}", spi.device()),
        error,
        "see `dmesg` for the cause, and run `panel doctor`",
    )
}

pub(crate) struct Output(Box<dyn Driver>);

impl ErrorType for Output {
    type Error = Infallible;
}

impl OutputPin for Output {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.set(Drive::Low);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.set(Drive::High);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use panel_ili9341_model::Ili9341;

    use super::*;
    use crate::Wiring;
    use crate::fake::FakeRoot;

    fn start(tree: &FakeRoot, text: &str) -> (Ili9341, Lcd<impl SpiDevice + use<>, impl OutputPin + use<>>) {
        let chip = Ili9341::new();
        let wiring = Wiring::parse(text).unwrap();
        let display = wiring.display().unwrap();
        let reset = Some(chip.reset());
        let lcd =
            Lcd::start(&tree.machine(), display, chip.spi(), chip.dc(), reset, &mut chip.delay()).unwrap();
        chip.take_traffic();
        (chip, lcd)
    }

    #[test]
    fn a_frame_goes_in_blocks_of_bufsiz() {
        // Five calls open the window, and 153,600 bytes follow.
        for (bufsiz, calls) in [("4096", 5 + 38), ("1024", 5 + 150)] {
            let tree = FakeRoot::pi_4();
            tree.file("/sys/module/spidev/parameters/bufsiz", bufsiz);
            let (chip, mut lcd) = start(&tree, "");
            lcd.show(&vec![0xF800; PIXELS]).unwrap();
            assert_eq!((chip.take_traffic().calls, chip.fault()), (calls, None));
        }
    }

    #[test]
    fn the_file_corrects_the_colours() {
        for (text, red) in
            [("", 0xF800), ("display.swap_red_blue = true", 0x001F), ("display.invert = true", 0x07FF)]
        {
            let (chip, mut lcd) = start(&FakeRoot::pi_4(), text);
            lcd.show(&vec![0xF800; PIXELS]).unwrap();
            assert_eq!(chip.shown()[0], red, "{text}");
        }
    }

    #[test]
    fn a_failed_transfer_names_the_device() {
        let (chip, mut lcd) = start(&FakeRoot::pi_4(), "");
        chip.spi().fail_after(0);
        let message = lcd.show(&vec![1; PIXELS]).unwrap_err().to_string();
        assert!(message.starts_with("cannot use /dev/spidev0.0: an SPI transfer failed; "), "{message}");
    }
}
