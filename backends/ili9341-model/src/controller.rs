//! A display controller's command decoder, and its rules of order and time.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::bus::Chip;
use crate::memory::Memory;
use crate::{Fault, Kind};

const SOFTWARE_RESET: u8 = 0x01;
const SLEEP_IN: u8 = 0x10;
const SLEEP_OUT: u8 = 0x11;
const NORMAL_MODE: u8 = 0x13;
const INVERSION_OFF: u8 = 0x20;
const INVERSION_ON: u8 = 0x21;
const DISPLAY_OFF: u8 = 0x28;
const DISPLAY_ON: u8 = 0x29;
const COLUMN_ADDRESS: u8 = 0x2A;
const PAGE_ADDRESS: u8 = 0x2B;
const MEMORY_WRITE: u8 = 0x2C;
const MEMORY_ACCESS: u8 = 0x36;
const PIXEL_FORMAT: u8 = 0x3A;

/// The pixel format after a hardware reset: 18 bits.
const DEFAULT_FORMAT: u8 = 0x66;

const RESET_PULSE: Duration = Duration::from_micros(10);
/// After a reset, Sleep In or Sleep Out, no command may come for this long.
const COMMAND_DELAY: Duration = Duration::from_millis(5);
/// After the same, the supplies may not be switched for this long.
const SUPPLY_DELAY: Duration = Duration::from_millis(120);

pub(crate) struct Controller {
    pub(crate) kind: Kind,
    pub(crate) memory: Memory,
    pub(crate) registers: BTreeMap<u8, Vec<u8>>,
    pub(crate) now: Duration,
    pub(crate) dc: Option<bool>,
    pub(crate) fault: Option<Fault>,
    pub(crate) inverted: bool,
    reset_fell: Option<Duration>,
    /// When the last reset, Sleep In or Sleep Out was.
    switched: Option<Duration>,
    awake: bool,
    display_on: bool,
    format: u8,
    /// The command that is taking data, unless it was refused or has had enough.
    open: Option<u8>,
    last_command: u8,
    /// Its parameters so far, or part of a pixel.
    pending: Vec<u8>,
}

impl Controller {
    pub(crate) fn new(kind: Kind) -> Self {
        Self {
            kind,
            memory: Memory::new(kind.size()),
            registers: BTreeMap::new(),
            now: Duration::ZERO,
            dc: None,
            fault: None,
            inverted: false,
            reset_fell: None,
            switched: None,
            awake: false,
            display_on: false,
            format: DEFAULT_FORMAT,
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
            self.format = DEFAULT_FORMAT;
            self.reset();
        }
    }

    /// The supply has dipped: the chip resets itself, and its memory holds noise.
    pub(crate) fn lose_power(&mut self) {
        self.memory = Memory::new(self.kind.size());
        self.format = DEFAULT_FORMAT;
        self.reset();
    }

    fn reset(&mut self) {
        self.awake = false;
        self.display_on = false;
        self.inverted = false;
        self.open = None;
        self.registers.clear();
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
            NORMAL_MODE => {}
            SLEEP_OUT if self.awake => {}
            SLEEP_IN | SLEEP_OUT => (self.awake, self.switched) = (command == SLEEP_OUT, Some(self.now)),
            INVERSION_OFF | INVERSION_ON => self.inverted = command == INVERSION_ON,
            DISPLAY_ON if !self.awake => return Err(Fault::StillAsleep),
            DISPLAY_OFF | DISPLAY_ON => self.display_on = command == DISPLAY_ON,
            MEMORY_WRITE if self.kind.pixel_length(self.format).is_none() => {
                return Err(Fault::WrongPixelFormat);
            }
            MEMORY_WRITE => {
                self.memory.start()?;
                self.open = Some(command);
            }
            COLUMN_ADDRESS | PAGE_ADDRESS | MEMORY_ACCESS | PIXEL_FORMAT => self.open = Some(command),
            _ if self.kind.register_length(command).is_some() => self.open = Some(command),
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
            (PIXEL_FORMAT, &[format]) => self.format = format,
            (_, bytes) if self.kind.register_length(command) == Some(bytes.len()) => {
                self.registers.insert(command, bytes.to_vec());
            }
            _ => return Ok(()),
        }
        self.open = None;
        Ok(())
    }

    fn pixels(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.pending.extend_from_slice(bytes);
        let length = self.kind.pixel_length(self.format).ok_or(Fault::WrongPixelFormat)?;
        let fitted = self.pending.chunks_exact(length).all(|pixel| self.memory.store(to_rgb565(pixel)));
        self.pending.drain(..self.pending.len() / length * length);
        if fitted { Ok(()) } else { Err(Fault::WrongLength(MEMORY_WRITE)) }
    }

    fn receive(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        match self.dc {
            _ if self.reset_fell.is_some() => Err(Fault::HeldInReset),
            None => Err(Fault::FloatingDc),
            _ if self.kind.has_wide_bus() && !bytes.len().is_multiple_of(2) => Err(Fault::BadWord),
            Some(false) => self.each_word(bytes, Self::command),
            Some(true) if self.open == Some(MEMORY_WRITE) => self.pixels(bytes),
            Some(true) => self.each_word(bytes, Self::parameter),
        }
    }

    fn each_word(&mut self, bytes: &[u8], take: fn(&mut Self, u8) -> Result<(), Fault>) -> Result<(), Fault> {
        bytes.chunks(if self.kind.has_wide_bus() { 2 } else { 1 }).try_for_each(|word| match *word {
            [byte] | [0, byte] => take(self, byte),
            _ => Err(Fault::BadWord),
        })
    }
}

/// An 18-bit pixel is three bytes, each with its colour in the top six bits.
fn to_rgb565(pixel: &[u8]) -> u16 {
    match *pixel {
        [red, green, blue] => u16::from(red >> 3) << 11 | u16::from(green >> 2) << 5 | u16::from(blue >> 3),
        _ => u16::from_be_bytes([pixel[0], pixel[1]]),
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
