//! The Pico's UART and backlight.

use core::cell::RefCell;

use cortex_m::peripheral::NVIC;
use critical_section::Mutex;
use embedded_hal::digital::OutputPin;
use heapless::Deque;
use panel_core::Board;
use rp2040_hal::fugit::{HertzU32, RateExtU32};
use rp2040_hal::gpio::bank0::{Gpio0, Gpio1, Gpio22};
use rp2040_hal::gpio::{FunctionSioOutput, FunctionUart, Pin, PullDown, PullUp};
use rp2040_hal::pac::{Interrupt, UART0, interrupt};
use rp2040_hal::uart::{DataBits, Disabled, Enabled, StopBits, UartConfig, UartPeripheral};

type Uart<S> = UartPeripheral<S, UART0, (Pin<Gpio0, FunctionUart, PullUp>, Pin<Gpio1, FunctionUart, PullUp>)>;
type Backlight = Pin<Gpio22, FunctionSioOutput, PullDown>;

/// A third of a second at 115200 baud. The UART's own 32 bytes would overflow while the screen is sent.
const QUEUE: usize = 4096;
const FALLBACK_BAUD: u32 = 115_200;

static UART: Mutex<RefCell<Option<Uart<Enabled>>>> = Mutex::new(RefCell::new(None));
static RECEIVED: Mutex<RefCell<Deque<u8, QUEUE>>> = Mutex::new(RefCell::new(Deque::new()));

pub(crate) struct Pico {
    clock: HertzU32,
    backlight: Backlight,
}

impl Pico {
    pub(crate) fn new(uart: Uart<Disabled>, clock: HertzU32, backlight: Backlight) -> Self {
        critical_section::with(|section| {
            UART.replace(section, Some(enable(uart, FALLBACK_BAUD, clock)));
        });
        // SAFETY: all that the handler shares is behind critical sections, and none is open.
        unsafe { NVIC::unmask(Interrupt::UART0_IRQ) };
        Self { clock, backlight }
    }
}

impl Board for Pico {
    fn send(&mut self, mut bytes: &[u8]) {
        // One FIFO's worth at a time, so that reception goes on.
        while !bytes.is_empty() {
            bytes = with_uart(|uart| uart.write_raw(bytes).unwrap_or(bytes));
        }
    }

    fn set_baud(&mut self, baud: u32) {
        while with_uart(Uart::<Enabled>::uart_is_busy) {}
        // The HAL refuses a rate of zero.
        let baud = if baud == 0 { FALLBACK_BAUD } else { baud };
        critical_section::with(|section| {
            if let Some(uart) = UART.take(section) {
                UART.replace(section, Some(enable(uart.disable(), baud, self.clock)));
            }
        });
    }

    fn set_backlight(&mut self, level: u16) {
        let Ok(()) = self.backlight.set_state((level > 0).into());
    }
}

/// The oldest byte from the host that has not been taken.
pub(crate) fn next_byte() -> Option<u8> {
    critical_section::with(|section| RECEIVED.borrow_ref_mut(section).pop_front())
}

fn enable(uart: Uart<Disabled>, baud: u32, clock: HertzU32) -> Uart<Enabled> {
    let config = UartConfig::new(baud.Hz(), DataBits::Eight, None, StopBits::One);
    let mut uart = uart.enable(config, clock).unwrap();
    uart.enable_rx_interrupt();
    uart
}

fn with_uart<T>(action: impl FnOnce(&Uart<Enabled>) -> T) -> T {
    critical_section::with(|section| {
        action(UART.borrow_ref(section).as_ref().expect("`Pico::new` has stored it"))
    })
}

#[interrupt]
fn UART0_IRQ() {
    let mut fifo = [0; 32];
    let count = with_uart(|uart| match uart.read_raw(&mut fifo) {
        Ok(count) => count,
        // The bytes before a bad one are good, and are in `fifo`.
        Err(nb::Error::Other(error)) => error.discarded.len(),
        Err(nb::Error::WouldBlock) => 0,
    });
    critical_section::with(|section| {
        let mut queue = RECEIVED.borrow_ref_mut(section);
        for &byte in &fifo[..count] {
            // A lost byte spoils its frame, and the panel finds the next one.
            queue.push_back(byte).ok();
        }
    });
}
