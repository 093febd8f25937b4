//! A panel on a bench: storage in a map, and a board that remembers what it was told.

// Each test file uses some of this.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::ops::Range;

use panel_core::dialect::Dialect;
use panel_core::*;

#[derive(Default)]
pub(crate) struct Flash {
    pub(crate) records: BTreeMap<Key, Vec<u8>>,
    pub(crate) user: BTreeMap<u32, u8>,
    pub(crate) full: bool,
    pub(crate) commits: usize,
    pending: Option<(Key, Vec<u8>)>,
}

impl Flash {
    pub(crate) fn with(mut self, key: Key, bytes: &[u8]) -> Self {
        self.records.insert(key, bytes.to_vec());
        self
    }

    /// Adds a picture of one colour.
    pub(crate) fn with_picture(self, number: u16, (width, height): (u16, u16), color: u16) -> Self {
        let pixels = color.to_le_bytes().repeat(usize::from(width) * usize::from(height));
        let record = [&PictureHeader::new(width, height).to_bytes()[..], &pixels].concat();
        self.with(Key::Picture(PictureId::main(number)), &record)
    }

    fn room(&self) -> Result<(), StorageError> {
        if self.full { Err(StorageError::Full) } else { Ok(()) }
    }
}

impl Storage for Flash {
    fn length(&mut self, key: Key) -> Result<u32, StorageError> {
        Ok(self.records.get(&key).ok_or(StorageError::Missing)?.len() as u32)
    }

    fn read(&mut self, key: Key, offset: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        let record = self.records.get(&key).ok_or(StorageError::Missing)?;
        buffer.copy_from_slice(
            record.get(offset as usize..offset as usize + buffer.len()).ok_or(StorageError::Short)?,
        );
        Ok(())
    }

    fn begin(&mut self, key: Key) -> Result<(), StorageError> {
        self.pending = Some((key, Vec::new()));
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), StorageError> {
        self.pending.as_mut().unwrap().1.extend_from_slice(bytes);
        self.room()
    }

    fn commit(&mut self) -> Result<(), StorageError> {
        self.room()?;
        self.commits += 1;
        self.records.extend(self.pending.take());
        Ok(())
    }

    fn read_user(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        buffer.iter_mut().zip(address..).for_each(|(byte, at)| *byte = *self.user.get(&at).unwrap_or(&0xFF));
        Ok(())
    }

    fn write_user(&mut self, erase: Range<u32>, address: u32, data: &[u8]) -> Result<(), StorageError> {
        self.room()?;
        self.user.retain(|at, _| !erase.contains(at));
        self.user.extend((address..).zip(data.iter().copied()));
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Probe {
    pub(crate) sent: Vec<u8>,
    pub(crate) faults: Vec<Fault>,
    /// Each line rate, with how many bytes had been sent before it was set.
    pub(crate) rates: Vec<(u32, usize)>,
    /// The opcode and data of each frame that arrived.
    pub(crate) frames: Vec<Vec<u8>>,
    pub(crate) second: (u32, Vec<u8>),
    pub(crate) buzzing: bool,
    pub(crate) hertz: u32,
    ram: Vec<u8>,
}

impl Probe {
    pub(crate) fn new(dialect: &Dialect) -> Self {
        Self { ram: vec![0; dialect.profile.ram], ..Self::default() }
    }
}

impl Board for Probe {
    fn send(&mut self, bytes: &[u8]) {
        self.sent.extend_from_slice(bytes);
    }

    fn set_baud(&mut self, baud: u32) {
        self.rates.push((baud, self.sent.len()));
    }

    fn set_buzzer(&mut self, on: bool) {
        self.buzzing = on;
    }

    fn set_backlight_frequency(&mut self, hertz: u32) {
        self.hertz = hertz;
    }

    fn ram(&mut self) -> &mut [u8] {
        &mut self.ram
    }

    fn observe(&mut self, note: Note<'_>) {
        if let Note::Frame { body, .. } = note {
            self.frames.push(body.to_vec());
        }
    }

    fn send_second(&mut self, bytes: &[u8]) {
        self.second.1.extend_from_slice(bytes);
    }

    fn set_second_baud(&mut self, baud: u32) {
        self.second.0 = baud;
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.faults.push(diagnostic.fault);
    }
}

pub(crate) struct Bench {
    pub(crate) panel: Panel<Framebuffer<Vec<u16>>, Flash, Probe>,
    pub(crate) now: Instant,
}

/// The bytes that `text` spells in hex.
pub(crate) fn hex(text: &str) -> Vec<u8> {
    let digits = text.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

pub(crate) fn frame(body: &str) -> Vec<u8> {
    hex(&format!("AA {body} CC33C33C"))
}

impl Bench {
    /// A screen of 160×120.
    pub(crate) fn new(dialect: &'static Dialect, flash: Flash) -> Self {
        let mut config = Config::new(dialect);
        config.size = Some(Size::new(160, 120));
        let board = Probe::new(dialect);
        let now = Instant::default();
        Self { panel: Panel::new(config, Framebuffer::new(vec![0; config.pixels()]), flash, board, now), now }
    }

    /// Sends a frame, and returns all that has been answered since the last call.
    pub(crate) fn send(&mut self, body: &str) -> Vec<u8> {
        self.panel.receive_all(&frame(body), self.now);
        self.replies()
    }

    pub(crate) fn replies(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.panel.board_mut().sent)
    }

    pub(crate) fn faults(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.panel.board_mut().faults)
    }

    pub(crate) fn wait(&mut self, millis: u64) {
        self.now = self.now.after(millis);
        while let Some(due) = self.panel.deadline().filter(|&due| due <= self.now) {
            self.panel.tick(due);
        }
    }

    pub(crate) fn pixel(&mut self, x: i32, y: i32) -> u16 {
        let mut pixel = [0];
        self.panel.read_row(Point::new(x, y), &mut pixel);
        pixel[0]
    }
}
