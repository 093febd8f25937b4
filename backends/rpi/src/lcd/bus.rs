//! A display's bus, as each driver wants to see it.

use std::convert::Infallible;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, OutputPin};
use embedded_hal::spi::{self, ErrorKind, Operation, SpiDevice};
use mipidsi::interface::{Interface, InterfaceKind};

/// A wrong pixel is soon painted over, but a wrong command can blank the display. So writes of up to
/// `MAX_COMMAND_BYTES` go no faster than this, as in the kernel's drivers.
const COMMAND_HERTZ: u32 = 10_000_000;
const MAX_COMMAND_BYTES: usize = 64;

pub(super) const SLEEP_OUT: u8 = 0x11;
/// No command may follow Sleep Out sooner. mipidsi leaves this out for the ILI9486 and the ILI9488.
const SLEEP_OUT_PAUSE: Duration = Duration::from_millis(5);

/// The wires to a display, and the time.
pub(crate) trait Wires: Send {
    /// Makes one transfer, with DC high for data and low for a command.
    fn write(&mut self, is_data: bool, bytes: &[u8], hertz: u32) -> io::Result<()>;
    /// Does nothing if RESET is not wired.
    fn set_reset(&mut self, high: bool);
    fn pause(&mut self, time: Duration);
}

/// The bus, shared between a driver and the commands that it lacks.
#[derive(Clone)]
pub(super) struct Bus(Arc<Mutex<State>>);

struct State {
    wires: Box<dyn Wires>,
    hertz: u32,
    block_size: usize,
    /// Whether each byte of a command has to fill a 16-bit word.
    is_wide: bool,
    /// The level that the ILI9341's driver has given DC.
    is_data: bool,
    /// The last failure, which the ILI9341's driver cannot pass on.
    error: Option<io::Error>,
}

impl State {
    fn write(&mut self, is_data: bool, bytes: &[u8]) -> io::Result<()> {
        let hertz = if bytes.len() > MAX_COMMAND_BYTES { self.hertz } else { self.hertz.min(COMMAND_HERTZ) };
        if bytes.is_empty() { Ok(()) } else { self.wires.write(is_data, bytes, hertz) }
    }
}

impl Bus {
    pub(super) fn new(wires: Box<dyn Wires>, hertz: u32, block_size: usize, is_wide: bool) -> Self {
        Self(Arc::new(Mutex::new(State { wires, hertz, block_size, is_wide, is_data: false, error: None })))
    }

    pub(super) fn command(&self, command: u8, parameters: &[u8]) -> io::Result<()> {
        let mut state = self.lock();
        for (is_data, bytes) in [(false, &[command][..]), (true, parameters)] {
            if state.is_wide {
                state.write(is_data, &bytes.iter().flat_map(|&byte| [0, byte]).collect::<Vec<_>>())?;
            } else {
                state.write(is_data, bytes)?;
            }
        }
        if command == SLEEP_OUT {
            state.wires.pause(SLEEP_OUT_PAUSE);
        }
        Ok(())
    }

    pub(super) fn block_size(&self) -> usize {
        self.lock().block_size
    }

    pub(super) fn set_reset(&self, high: bool) {
        self.lock().wires.set_reset(high);
    }

    /// The bus's own error behind one of the ILI9341's driver.
    pub(super) fn explain(&self, error: panel_ili9341::Error) -> io::Error {
        self.lock().error.take().unwrap_or_else(|| io::Error::other(error))
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl DelayNs for Bus {
    fn delay_ns(&mut self, ns: u32) {
        self.lock().wires.pause(Duration::from_nanos(ns.into()));
    }
}

impl spi::ErrorType for Bus {
    type Error = ErrorKind;
}

impl SpiDevice for Bus {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), ErrorKind> {
        let state = &mut *self.lock();
        let outcome = match operations {
            [Operation::Write(bytes)] => state.write(state.is_data, bytes),
            _ => Err(io::ErrorKind::Unsupported.into()),
        };
        state.error = outcome.err();
        if state.error.is_some() { Err(ErrorKind::Other) } else { Ok(()) }
    }
}

/// The DC pin that goes with the bus as an `SpiDevice`.
pub(super) struct Dc(pub(super) Bus);

impl digital::ErrorType for Dc {
    type Error = Infallible;
}

impl OutputPin for Dc {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0.lock().is_data = false;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0.lock().is_data = true;
        Ok(())
    }
}

/// The bus for mipidsi, which has to know whether the controller itself sees a 16-bit parallel one.
pub(super) struct MipiBus<const WIDE: bool>(pub(super) Bus);

impl<const WIDE: bool> Interface for MipiBus<WIDE> {
    type Word = u8;
    type Error = io::Error;
    const KIND: InterfaceKind = if WIDE { InterfaceKind::Parallel16Bit } else { InterfaceKind::Serial4Line };

    fn send_command(&mut self, command: u8, parameters: &[u8]) -> io::Result<()> {
        self.0.command(command, parameters)
    }

    fn send_pixels<const N: usize>(&mut self, pixels: impl IntoIterator<Item = [u8; N]>) -> io::Result<()> {
        let mut state = self.0.lock();
        let mut pixels = pixels.into_iter().fuse();
        let mut block = Vec::new();
        loop {
            block.clear();
            block.extend(pixels.by_ref().take(state.block_size / N));
            if block.is_empty() {
                return Ok(());
            }
            state.write(true, block.as_flattened())?;
        }
    }

    fn send_repeated_pixel<const N: usize>(&mut self, pixel: [u8; N], count: u32) -> io::Result<()> {
        self.send_pixels(std::iter::repeat_n(pixel, count as usize))
    }
}
