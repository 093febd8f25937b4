//! An SPI device that counts its calls, and fails as spidev does.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::spi::{ErrorKind, ErrorType, Operation, SpiDevice};

/// spidev's default `bufsiz`.
const MAX_TRANSFER: usize = 4096;

/// What has crossed a bus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    /// Transactions. On Linux, each is a system call.
    pub calls: u64,
    /// Bytes clocked.
    pub bytes: u64,
}

impl Traffic {
    /// How long it takes with a clock of `hertz`, if each call adds `per_call`.
    pub fn time(self, hertz: u32, per_call: Duration) -> Duration {
        Duration::from_secs(self.bytes * 8) / hertz + per_call.mul_f64(self.calls as f64)
    }
}

/// The far end of a bus.
pub(crate) trait Chip {
    /// Takes bytes, and leaves its answer in their place.
    fn exchange(&mut self, bytes: &mut [u8]);
}

/// A chip's SPI device. A transaction of more than 4096 bytes fails, and sends nothing.
#[derive(Clone)]
pub struct Spi(Rc<RefCell<Bus>>);

struct Bus {
    chip: Rc<RefCell<dyn Chip>>,
    traffic: Traffic,
    calls_until_failure: Option<u64>,
}

impl Spi {
    pub(crate) fn new(chip: Rc<RefCell<dyn Chip>>) -> Self {
        Self(Rc::new(RefCell::new(Bus { chip, traffic: Traffic::default(), calls_until_failure: None })))
    }

    /// Makes one call fail, after this many more have worked.
    pub fn fail_after(&self, calls: u64) {
        self.0.borrow_mut().calls_until_failure = Some(calls);
    }

    pub(crate) fn take_traffic(&self) -> Traffic {
        std::mem::take(&mut self.0.borrow_mut().traffic)
    }
}

impl ErrorType for Spi {
    type Error = ErrorKind;
}

impl SpiDevice for Spi {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), ErrorKind> {
        let bus = &mut self.0.borrow_mut();
        let countdown = bus.calls_until_failure;
        bus.calls_until_failure = countdown.and_then(|calls| calls.checked_sub(1));
        let length: usize = operations.iter().map(clocked).sum();
        if countdown == Some(0) || length > MAX_TRANSFER {
            return Err(ErrorKind::Other);
        }
        bus.traffic.calls += 1;
        bus.traffic.bytes += length as u64;

        for operation in operations {
            let length = clocked(operation);
            let (mut bytes, answer): (Vec<u8>, &mut [u8]) = match operation {
                Operation::Read(read) => (Vec::new(), read),
                Operation::Write(write) => (write.to_vec(), &mut []),
                Operation::Transfer(read, write) => (write.to_vec(), read),
                Operation::TransferInPlace(both) => (both.to_vec(), both),
                Operation::DelayNs(_) => continue,
            };
            bytes.resize(length, 0);
            bus.chip.borrow_mut().exchange(&mut bytes);
            answer.copy_from_slice(&bytes[..answer.len()]);
        }
        Ok(())
    }
}

fn clocked(operation: &Operation<'_, u8>) -> usize {
    match operation {
        Operation::Read(bytes) | Operation::TransferInPlace(bytes) => bytes.len(),
        Operation::Write(bytes) => bytes.len(),
        Operation::Transfer(read, write) => read.len().max(write.len()),
        Operation::DelayNs(_) => 0,
    }
}
