//! The ILI9341's command decoder, and its rules of order and time.

use std::time::Duration;

use crate::Fault;
use crate::bus::Chip;
use crate::memory::Memory;

const SOFTWARE_RESET: u8 = 0x01;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const INVERSION_OFF: u8 = 0x20;
const INVERSION_ON: u8 = 0x21;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
const COLUMN_ADDRESS: u8 = 0x2A;
const PAGE_ADDRESS: u8 = 0x2B;
const MEMORY_WRITE: u8 = 0x2C;
const MEMORY_ACCESS: u8 = 0x36;
const PIXEL_FORMAT: u8 = 0x3A;

const RESET_PULSE: Duration = Duration::from_micros(10);
/// After a reset, Sleep In or Sleep Out, no command may come for this long.
const COMMAND_DELAY: Duration = Duration::from_millis(5);
/// After the same, the supplies may not be switched for this long.
const SUPPLY_DELAY: Duration = Duration::from_millis(120);

pub(crate) struct Controller {
    pub(crate) memory: Memory,
    pub(crate) now: Duration,
    pub(crate) dc: Option<bool>,
    pub(crate) fault: Option<Fault>,
    pub(crate) inverted: bool,
    reset_fell: Option<Duration>,
    /// When the last reset, Sleep In or Sleep Out was.
    switched: Option<Duration>,
    awake: bool,
    display_on: bool,
    sixteen_bits: bool,
    /// The command that is taking data, unless it was refused or has had enough.
    open: Option<u8>,
    last_command: u8,
    /// Its parameters so far, or half a pixel.
    pending: Vec<u8>,
}

impl Controller {
    pub(crate) fn new() -> Self {
        Self {
            memory: Memory::new(),
            now: Duration::ZERO,
            dc: None,
            fault: None,
            inverted: false,
            reset_fell: None,
            switched: None,
            awake: false,
            display_on: false,
            sixteen_bits: false,
            open: None,
            last_command: 0,
            pending: Vec::new(),
        }
    }

    pub(crate) fn is_showing(&self) -> bool {
        self.awake && self.display_on && self.reset_fell.is_none() && self.remaining(SUPPLY_DELAY).is_zero()
    }

    pub(crate) fn set_reset(&mut self, high: bool) {
        if !high {
            self.reset_fell.get_or_insert(self.now);
        } else if let Some(fell) = self.reset_fell.take() {
            if self.now - fell < RESET_PULSE {
                self.fault.get_or_insert(Fault::ShortReset);
                return;
            }
            // A software reset leaves these two alone.
            self.memory.access = 0;
            self.sixteen_bits = false;
            self.reset();
        }
    }

    fn reset(&mut self) {
        self.awake = false;
        self.display_on = false;
        self.inverted = false;
        self.open = None;
        self.switched = Some(self.now);
        self.memory.reset_window();
    }

    fn remaining(&self, delay: Duration) -> Duration {
        self.switched.map_or(Duration::ZERO, |at| (at + delay).saturating_sub(self.now))
    }

    fn command(&mut self, command: u8) -> Result<(), Fault> {
        if let Some(open) = self.open.take()
            && (open != MEMORY_WRITE || !self.pending.is_empty())
        {
            self.fault.get_or_insert(Fault::WrongLength(open));
        }
        self.pending.clear();
        self.last_command = command;
        if self.switched.is_none() && command != SOFTWARE_RESET {
            return Err(Fault::NotReset(command));
        }
        let switches = matches!(command, SLEEP_IN | SLEEP_OUT) || (command == SOFTWARE_RESET && self.awake);
        let early_by = self.remaining(if switches { SUPPLY_DELAY } else { COMMAND_DELAY });
        if !early_by.is_zero() {
            return Err(Fault::TooSoon { command, early_by });
        }
        match command {
            SOFTWARE_RESET => self.reset(),
            SLEEP_IN | SLEEP_OUT => (self.awake, self.switched) = (command == SLEEP_OUT, Some(self.now)),
            INVERSION_OFF | INVERSION_ON => self.inverted = command == INVERSION_ON,
            DISPLAY_ON if !self.awake => return Err(Fault::StillAsleep),
            DISPLAY_OFF | DISPLAY_ON => self.display_on = command == DISPLAY_ON,
            MEMORY_WRITE if !self.sixteen_bits => return Err(Fault::WrongPixelFormat),
            MEMORY_WRITE => {
                self.memory.start()?;
                self.open = Some(command);
            }
            COLUMN_ADDRESS | PAGE_ADDRESS | MEMORY_ACCESS | PIXEL_FORMAT => self.open = Some(command),
            _ => return Err(Fault::Unknown(command)),
        }
        Ok(())
    }

    fn parameter(&mut self, byte: u8) -> Result<(), Fault> {
        let command = self.open.ok_or(Fault::WrongLength(self.last_command))?;
        let word = |high, low| u16::from_be_bytes([high, low]).into();
        self.pending.push(byte);
        match (command, self.pending.as_slice()) {
            (COLUMN_ADDRESS, &[a, b, c, d]) => self.memory.columns = (word(a, b), word(c, d)),
            (PAGE_ADDRESS, &[a, b, c, d]) => self.memory.pages = (word(a, b), word(c, d)),
            (MEMORY_ACCESS, &[access]) => self.memory.access = access,
            (PIXEL_FORMAT, &[format]) => self.sixteen_bits = format & 0x07 == 0x05,
            _ => return Ok(()),
        }
        self.open = None;
        Ok(())
    }

    fn pixels(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.pending.extend_from_slice(bytes);
        let (pixels, _) = self.pending.as_chunks();
        let fitted = pixels.iter().all(|pixel| self.memory.store(u16::from_be_bytes(*pixel)));
        self.pending.drain(..pixels.len() * 2);
        if fitted { Ok(()) } else { Err(Fault::WrongLength(MEMORY_WRITE)) }
    }

    fn receive(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        match self.dc {
            _ if self.reset_fell.is_some() => Err(Fault::HeldInReset),
            None => Err(Fault::FloatingDc),
            Some(false) => bytes.iter().try_for_each(|&byte| self.command(byte)),
            Some(true) if self.open == Some(MEMORY_WRITE) => self.pixels(bytes),
            Some(true) => bytes.iter().try_for_each(|&byte| self.parameter(byte)),
        }
    }
}

impl Chip for Controller {
    fn exchange(&mut self, bytes: &mut [u8]) {
        if let Err(fault) = self.receive(bytes) {
            self.fault.get_or_insert(fault);
        }
        bytes.fill(0);
    }
}
