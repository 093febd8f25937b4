//! The host of a greenhouse's Nextion screen. It sends only values: the project turns the pages by itself.

use std::f64::consts::TAU;

/// The example project. `nextion` in this crate is a link to it, which `cargo package` follows.
pub(crate) const FILES: &[(&str, &[u8])] = &[("greenhouse.HMI", include_bytes!("../nextion/greenhouse.HMI"))];

const TERMINATOR: [u8; 3] = [0xFF; 3];
/// The waveform's id and its columns.
const TREND: (u8, u64) = (9, 292);
const SAMPLE_MILLIS: u64 = 250;
const PUMP: u8 = 13;

pub(crate) struct Host {
    /// Whether the page with the readings is on show. The other's components cannot be reached.
    is_home: bool,
    is_pumping: bool,
    /// The next column of the trend. Time zero comes after a whole waveform of them.
    next_sample: u64,
    reply: Vec<u8>,
}

impl Host {
    pub(crate) const DIALECT: &str = "nextion";

    pub(crate) fn new() -> Self {
        Self { is_home: true, is_pumping: false, next_sample: 0, reply: Vec::new() }
    }

    pub(crate) fn start(&mut self) -> Vec<u8> {
        *self = Self::new();
        [wire(["page home".into()]), self.tick(0)].concat()
    }

    pub(crate) fn tick(&mut self, millis: u64) -> Vec<u8> {
        let (trend, columns) = TREND;
        let end = millis / SAMPLE_MILLIS + columns;
        if !self.is_home || end <= self.next_sample {
            return Vec::new();
        }
        let mut instructions = Vec::new();
        for sample in self.next_sample.max(end - columns)..end {
            instructions.push(format!("add {trend},0,{:.0}", (air(sample) - 12.0) * 6.0));
            instructions.push(format!("add {trend},1,{:.0}", humidity(sample) - 30.0));
        }
        self.next_sample = end;
        let soil = if self.is_pumping { 150.0 } else { 75.0 } + 12.0 * wave(end, 90);
        instructions.extend([
            format!("air.val={:.0}", 10.0 * air(end)),
            format!("damp.val={:.0}", humidity(end)),
            format!("soil.val={soil:.0}"),
            format!("tank.val={:.0}", 60.0 + 30.0 * wave(end, 1000)),
        ]);
        wire(instructions)
    }

    pub(crate) fn receive(&mut self, bytes: &[u8], millis: u64) -> Vec<u8> {
        for &byte in bytes {
            self.reply.push(byte);
            match self.reply.strip_suffix(&TERMINATOR) {
                Some(&[0x66, page]) => self.is_home = page == 0,
                Some([0x65, 0, PUMP, 0]) => self.is_pumping = !self.is_pumping,
                Some(_) => {}
                None => continue,
            }
            self.reply.clear();
        }
        self.tick(millis)
    }
}

fn wire(instructions: impl IntoIterator<Item = String>) -> Vec<u8> {
    instructions.into_iter().flat_map(|text| text.into_bytes().into_iter().chain(TERMINATOR)).collect()
}

fn wave(sample: u64, period: u64) -> f64 {
    (TAU * (sample % period) as f64 / period as f64).sin()
}

fn air(sample: u64) -> f64 {
    23.0 + 3.5 * wave(sample, 240) + 0.6 * wave(sample, 37)
}

fn humidity(sample: u64) -> f64 {
    62.0 - 14.0 * wave(sample, 240) + 3.0 * wave(sample, 53)
}
