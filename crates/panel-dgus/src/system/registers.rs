//! Registers. In DGUS II they are nine pages of plain storage; in DGUS I one page, which controls the module.

use core::ops::Range;

use panel_core::{Fault, Instant, Io, Protocol};

use super::Outcome;
use super::flash::Transfer;
use crate::Dgus;
use crate::files::{Family, Record, Setup};

const PAGE: usize = 256;
const TOUCH_STATE: usize = 0x05;
/// Where `R0` is.
const CONFIGURATION: usize = 0x10;
const CLOCK: Range<usize> = 0x20..0x27;
/// The timers count down in these.
const TIMER_MILLIS: u64 = 4;

pub(crate) struct Registers {
    bytes: [u8; 9 * PAGE],
    started: Instant,
    /// How far the timers have counted.
    counted_until: Instant,
}

fn to_bcd(value: u8) -> u8 {
    value / 10 % 10 * 16 + value % 10
}

fn from_bcd(value: u8) -> u8 {
    value / 16 * 10 + value % 16
}

impl Registers {
    pub(crate) const fn new() -> Self {
        let started = Instant::from_millis(0);
        Self { bytes: [0; _], started, counted_until: started }
    }

    pub(super) fn start(&mut self, io: &Io<'_>, setup: &Setup) {
        self.bytes.fill(0);
        self.started = io.now();
        self.counted_until = io.now();
        if setup.family == Family::One {
            self.bytes[0x0B] = 0xFF;
            self.bytes[CONFIGURATION..][..setup.registers().len()].copy_from_slice(setup.registers());
        }
    }

    /// `count` registers of one page.
    pub(crate) fn get(&mut self, first: usize, count: usize) -> Result<&mut [u8], Fault> {
        let registers = self.bytes.get_mut(first..first + count).filter(|_| first % PAGE + count <= PAGE);
        registers.ok_or(Fault::BadValue("it runs past the last register"))
    }

    /// A touch stays until the host has cleared its flag.
    pub(super) fn report_touch(&mut self, report: [u8; 6]) {
        if self.bytes[TOUCH_STATE] != 0x5A {
            self.bytes[TOUCH_STATE..][..report.len()].copy_from_slice(&report);
        }
    }

    fn count_down(&mut self, now: Instant) {
        let steps = now.since(self.counted_until) / TIMER_MILLIS;
        self.counted_until = self.counted_until.after(steps * TIMER_MILLIS);
        let long = u64::from(self.bytes.word(0x4A)).saturating_sub(steps) as u16;
        self.bytes[0x4A..0x4C].copy_from_slice(&long.to_be_bytes());
        for timer in &mut self.bytes[0x4C..0x4F] {
            *timer = u64::from(*timer).saturating_sub(steps) as u8;
        }
    }
}

impl Dgus {
    /// Brings DGUS I's registers up to date. The calendar is read only if it is among `wanted`.
    pub(crate) fn publish_registers(&mut self, io: &mut Io<'_>, wanted: Range<usize>) {
        self.registers.count_down(io.now());
        let seconds = io.now().since(self.registers.started) / 1000;
        let running = [seconds / 360_000 % 100, seconds / 3600 % 100, seconds / 60 % 60, seconds % 60];
        let bytes = &mut self.registers.bytes;
        bytes[..2].copy_from_slice(&[0x47, self.light.level()]);
        bytes[0x03..0x05].copy_from_slice(&self.screen.page().to_be_bytes());
        bytes[0x0C..0x10].copy_from_slice(&running.map(|part| to_bcd(part as u8)));
        if wanted.start < CLOCK.end && CLOCK.start < wanted.end {
            bytes[CLOCK].copy_from_slice(&self.clock.read(io).bytes.map(to_bcd)[..CLOCK.len()]);
        }
    }

    pub(crate) fn write_control_registers(&mut self, io: &mut Io<'_>, first: usize, data: &[u8]) -> Outcome {
        self.publish_registers(io, 0..0);
        self.registers.get(first, data.len())?.copy_from_slice(data);
        let mut outcome = Ok(());
        for register in first..first + data.len() {
            outcome = outcome.and(self.obey(io, register));
        }
        outcome
    }

    /// Does what has just been written to `register` asks for.
    fn obey(&mut self, io: &mut Io<'_>, register: usize) -> Outcome {
        let bytes = &mut self.registers.bytes;
        let value = bytes[register];
        // What is carried out at once reads as zero afterward.
        if matches!(register, 0x02 | 0x1F | 0x40 | 0x4F | 0xEB) {
            bytes[register] = 0;
        }
        match (register, value) {
            (0x01, _) => self.light.set_level(io, &self.setup, value),
            (0x02, _) => self.buzzer.beep(io, 10 * u16::from(value), 1),
            (0x04, _) => {
                let page = bytes.word(0x03);
                return self.show_page(io, page);
            }
            (0x0B, _) => self.input.is_off = value == 0,
            (0x12, _) => {
                self.setup.set_flags(value);
                self.light.wake(io, &self.setup);
            }
            (0x16..=0x18, _) => {
                self.light.set(io, &self.setup, (bytes[0x16], bytes[0x17], bytes[0x18].into()))
            }
            (0x1F, 0x5A) => {
                self.screen.look_again(io.now());
                return self
                    .clock
                    .set(io, &[0x20, 0x21, 0x22, 0x24, 0x25, 0x26].map(|at| from_bcd(bytes[at])));
            }
            (0x40, 0x5A) => {
                let transfer = Transfer::of_library(&bytes[0x42..], bytes[0x41] == 0x50);
                let outcome = self.transfer(io, transfer);
                if matches!(outcome, Err(Fault::NotStored(_))) {
                    self.registers.bytes[register] = value;
                }
                return outcome;
            }
            (0x4F, 1..) => [true, false].into_iter().for_each(|down| self.key(io, value, down)),
            (0xEB, 0x55..=0x5D) => {
                for channel in (0..8).filter(|&channel| value == 0x55 || value == 0x56 + channel) {
                    self.variables.set_word(io, self.curve(channel).state + 1, 0);
                }
            }
            (0xEF, 0xA5) if bytes[0xEE] == 0x5A => self.restart(io),
            _ => {}
        }
        Ok(())
    }
}
