//! The board's first UART and its millisecond counter.

use panel_core::{Board, Diagnostic, Instant};

const CLOCK_HERTZ: u32 = 25_000_000;

const UART_DATA: Register = Register(0x4000_4000);
const UART_STATE: Register = Register(0x4000_4004);
const UART_CONTROL: Register = Register(0x4000_4008);
const UART_DIVIDER: Register = Register(0x4000_4010);
const MIN_DIVIDER: u32 = 16;
// The bits of each direction: "full" in the state, and "enabled" in the control register.
const TRANSMIT: u32 = 1;
const RECEIVE: u32 = 2;

const TIMER_CONTROL: Register = Register(0x4000_0000);
const TIMER_RELOAD: Register = Register(0x4000_0008);
const COUNTER: Register = Register(0x4002_8018);
const COUNTER_PRESCALE: Register = Register(0x4002_801C);

pub(crate) struct Mps2 {
    ram: &'static mut [u8],
    millis: u64,
}

impl Mps2 {
    pub(crate) fn new(ram: &'static mut [u8]) -> Self {
        UART_DIVIDER.write(MIN_DIVIDER);
        UART_CONTROL.write(TRANSMIT | RECEIVE);
        // QEMU notices that the receiver is on only when something wakes it, as a running timer does.
        TIMER_RELOAD.write(CLOCK_HERTZ / 100);
        TIMER_CONTROL.write(1);
        COUNTER_PRESCALE.write(CLOCK_HERTZ / 1000 - 1);
        COUNTER.write(0);
        Self { ram, millis: 0 }
    }

    /// The host's next byte, if it has come. QEMU holds the others back, so there is no queue.
    pub(crate) fn next_byte(&mut self) -> Option<u8> {
        (UART_STATE.read() & RECEIVE != 0).then(|| UART_DATA.read() as u8)
    }

    /// The counter, widened so that it does not wrap after 49 days.
    pub(crate) fn now(&mut self) -> Instant {
        self.millis += u64::from(COUNTER.read().wrapping_sub(self.millis as u32));
        Instant::from_millis(self.millis)
    }
}

impl Board for Mps2 {
    fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            while UART_STATE.read() & TRANSMIT != 0 {}
            UART_DATA.write(byte.into());
        }
    }

    fn set_baud(&mut self, baud: u32) {
        while UART_STATE.read() & TRANSMIT != 0 {}
        UART_DIVIDER.write((CLOCK_HERTZ / baud.max(1)).max(MIN_DIVIDER));
    }

    fn ram(&mut self) -> &mut [u8] {
        self.ram
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        crate::semihosting::log(&diagnostic);
    }
}

/// The address of one of the board's registers.
struct Register(usize);

impl Register {
    fn read(&self) -> u32 {
        // SAFETY: only the constants above make a `Register`, and each is an aligned device register.
        unsafe { (self.0 as *const u32).read_volatile() }
    }

    fn write(&self, value: u32) {
        // SAFETY: as in `read`. None of these devices touches memory.
        unsafe { (self.0 as *mut u32).write_volatile(value) }
    }
}
