//! The SPI bus, read from QEMU's trace of register writes and played to a model of the display.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;
use panel_assets::Screenshot;
use panel_core::Size;
use panel_ili9341_model::{Kind, Lcd};

// The BCM2837's registers.
pub(super) const SET_PINS: u32 = 0x3F20_001C;
pub(super) const CLEAR_PINS: u32 = 0x3F20_0028;
const SPI_FIFO: u32 = 0x3F20_4004;
const SPI_DIVIDER: u32 = 0x3F20_4008;

// The default wiring.
const SELECT: u32 = 1 << 8;
const DC: u32 = 1 << 22;
const RESET: u32 = 1 << 27;

/// The core's 400 MHz, down to 10.
const MIN_COMMAND_DIVIDER: u32 = 40;

pub(super) struct Bus {
    trace: BufReader<File>,
    /// A line that QEMU has not finished.
    line: String,
    kind: Kind,
    pub(super) lcd: Lcd,
    pins: u32,
    divider: u32,
    /// The bytes since the display was selected.
    transfer: Vec<u8>,
    /// The first rule of the bus that was broken.
    broken: Option<&'static str>,
}

impl Bus {
    pub(super) fn open(trace: &Path, kind: Kind) -> Result<Self> {
        let trace = BufReader::new(File::open(trace)?);
        let pins = SELECT | DC | RESET;
        Ok(Self {
            trace,
            line: String::new(),
            kind,
            lcd: Lcd::of(kind),
            pins,
            divider: 0,
            transfer: Vec::new(),
            broken: None,
        })
    }

    /// Plugs in another module.
    pub(super) fn replace(&mut self, kind: Kind) {
        self.kind = kind;
        self.lcd = Lcd::of(kind);
    }

    /// What the display shows now, lying on its side.
    pub(super) fn shown(&mut self) -> Result<Screenshot> {
        while self.trace.read_line(&mut self.line)? > 0 && self.line.ends_with('\n') {
            let field = |name| u32::from_str_radix(self.line.split_once(name)?.1.split(' ').next()?, 16).ok();
            let write = field(" addr 0x").zip(field(" value 0x"));
            self.line.clear();
            if let Some((address, value)) = write {
                self.apply(address, value)?;
            }
        }
        let (columns, rows) = self.kind.size();
        let portrait = &self.lcd.shown();
        let pixels = (0..columns).rev().flat_map(|x| (0..rows).map(move |y| portrait[y * columns + x]));
        Ok(Screenshot::from_pixels(Size::new(rows as u32, columns as u32), pixels.collect()))
    }

    /// Fails if a rule of the bus or of the display has been broken.
    pub(super) fn check_rules(&self) -> Result<()> {
        ensure!(self.lcd.fault().is_none(), "the display met {:?}", self.lcd.fault());
        self.broken.map_or(Ok(()), |rule| bail!(rule))
    }

    fn apply(&mut self, address: u32, value: u32) -> Result<()> {
        match address {
            SET_PINS => self.set_pins(self.pins | value)?,
            CLEAR_PINS => self.set_pins(self.pins & !value)?,
            SPI_DIVIDER => self.divider = value,
            SPI_FIFO if self.pins & SELECT == 0 => self.transfer.push(value as u8),
            _ => {}
        }
        Ok(())
    }

    fn set_pins(&mut self, pins: u32) -> Result<()> {
        let changed = std::mem::replace(&mut self.pins, pins) ^ pins;
        // The trace has no times. The drivers' own tests check their delays.
        self.lcd.delay().delay_ms(200);
        if changed & RESET != 0 {
            self.lcd.reset().set_state((pins & RESET != 0).into())?;
        }
        if changed & (SELECT | DC) != 0 && !self.transfer.is_empty() {
            let transfer = std::mem::take(&mut self.transfer);
            self.lcd.dc().set_state((pins & DC != 0).into())?;
            let rules = [
                (self.lcd.spi().write(&transfer).is_err(), "a transfer was too long"),
                (changed & DC != 0, "DC moved during a transfer"),
                (pins & DC == 0 && self.divider < MIN_COMMAND_DIVIDER, "a command went at over 10 MHz"),
            ];
            self.broken = self.broken.or(rules.into_iter().find_map(|(broken, rule)| broken.then_some(rule)));
        }
        Ok(())
    }
}
