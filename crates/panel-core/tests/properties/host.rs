//! A host that makes up frames, by asking the dialect's own decoders what they take.

use crc::{CRC_16_XMODEM, Crc};
use fastrand::Rng;
use panel_core::dialect::{Command, Context, Dialect, Fields, Framing};
use panel_core::op::Op;
use panel_core::{Fault, Settings};

use crate::SIZE;

pub(crate) struct Host {
    pub(crate) rng: Rng,
    dialect: &'static Dialect,
}

impl Host {
    pub(crate) fn new(dialect: &'static Dialect, seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), dialect }
    }

    /// An opcode and data that decode to an operation which `wanted` accepts.
    pub(crate) fn body(&mut self, wanted: fn(&Op<'_>) -> bool) -> Vec<u8> {
        loop {
            let command = self.rng.choice(self.dialect.commands).unwrap();
            if let Some(data) = self.data(command, wanted) {
                return [&[command.opcode], &data[..]].concat();
            }
        }
    }

    pub(crate) fn wrap(&self, body: &[u8]) -> Vec<u8> {
        let crc = Crc::<u16>::new(&CRC_16_XMODEM).checksum(body).to_be_bytes();
        match self.dialect.profile.framing {
            Framing::Bare => [body, &crc].concat(),
            Framing::Wrapped => [b"\xAA", body, &crc, b"\xE4\x1B\x11\xEE"].concat(),
            _ => [b"\xAA", body, b"\xCC\x33\xC3\x3C"].concat(),
        }
    }

    /// Loses, adds or changes some of `bytes`.
    pub(crate) fn damage(&mut self, bytes: &mut Vec<u8>) {
        let at = self.rng.usize(..bytes.len());
        match self.rng.u8(..5) {
            0 => bytes[at] ^= 1 << self.rng.u8(..8),
            1 => drop(bytes.remove(at)),
            2 => bytes.truncate(at),
            3 => drop(bytes.drain(..at)),
            _ => {
                let most = self.rng.choice([1, 16, 16, 1500]).unwrap();
                let noise: Vec<u8> = (0..self.rng.usize(1..=most)).map(|_| self.rng.u8(..)).collect();
                bytes.splice(at..at, noise);
            }
        }
    }

    /// Adds pieces while the decoder wants more, and takes back those that it refuses.
    fn data(&mut self, command: &Command, wanted: fn(&Op<'_>) -> bool) -> Option<Vec<u8>> {
        let settings = Settings::default();
        let mut context = Context::new(&settings, SIZE);
        context.opcode = command.opcode;
        let mut data = Vec::new();
        let mut found = None;
        for _ in 0..100 {
            let mut fields = Fields::new(&data);
            match (command.action.decode)(&mut fields, &context) {
                Ok(op) if fields.is_empty() && wanted(&op) => {
                    found = Some(data.clone());
                    if self.rng.u8(..4) == 0 {
                        break;
                    }
                }
                Ok(_) if found.is_some() && fields.len() > 12 => break,
                Ok(_) if found.is_some() => {}
                Err(Fault::TooShort) => {}
                _ => data.truncate(self.rng.usize(..=data.len())),
            }
            data.extend(self.piece(command));
        }
        found
    }

    fn piece(&mut self, command: &Command) -> Vec<u8> {
        let layout = command.action.layout;
        match self.rng.u8(..16) {
            0..6 => vec![0, self.rng.u8(..SIZE.width as u8)],
            6..10 => vec![self.rng.u8(..4)],
            10..13 => vec![self.rng.u8(..)],
            13 => self.rng.choice([0x7FFF_u16, 0x8000, 0xFFFF]).unwrap().to_be_bytes().to_vec(),
            _ if layout.contains("KEY") => vec![0x55, 0xAA, 0x5A, 0xA5],
            // The fixed bytes of the layout.
            _ => layout.split(' ').map_while(|word| u8::from_str_radix(word, 16).ok()).collect(),
        }
    }
}
