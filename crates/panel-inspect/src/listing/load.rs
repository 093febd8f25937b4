//! What the traffic asks of the wire and of a real module: the listing's summary.

use std::fmt;

use panel_core::dialect::{Fifo, Profile};
use panel_core::{Diagnostic, Fault, Instant, Stimulus};
use serde_json::{Value, json};

/// The silence in which a real module is taken to empty its queue. No manual gives drawing times.
const PAUSE_MS: f64 = 20.0;
/// How many places the summary names for each limit.
const MAX_PLACES: usize = 10;

#[derive(Default)]
pub(super) struct Load {
    byte_bits: u8,
    max_data: u16,
    fifo: Option<Fifo>,
    baud: u32,
    /// A rate that the frame being run has set. Its own bytes came at the old one.
    next_baud: Option<u32>,
    frames: u64,
    bytes: u64,
    replies: u64,
    diagnostics: u64,
    missing_assets: u64,
    wire_ms: f64,
    /// When the last byte would have arrived, on the panel's clock.
    wire_free_ms: f64,
    /// The offsets of the frames that the present call has run.
    arrived: Vec<u64>,
    answered: bool,
    burst: Burst,
    long_frames: Places,
    long_bursts: Places,
}

/// Traffic with no pause and no reply in it.
#[derive(Default)]
struct Burst {
    start: u64,
    frames: u64,
    noted: bool,
}

/// Where a limit was passed.
#[derive(Default)]
struct Places {
    count: u64,
    first: Vec<u64>,
}

impl Load {
    pub(super) fn new(profile: &Profile) -> Self {
        Self {
            byte_bits: 9 + profile.stop_bits,
            max_data: profile.max_data,
            fifo: profile.fifo,
            ..Self::default()
        }
    }

    pub(super) fn set_baud(&mut self, baud: u32) {
        if self.baud == 0 {
            self.baud = baud;
        }
        self.next_baud = Some(baud);
    }

    pub(super) fn frame(&mut self, offset: u64) {
        self.frames += 1;
        self.arrived.push(offset);
    }

    pub(super) fn reply(&mut self) {
        self.replies += 1;
        self.answered |= !self.arrived.is_empty();
    }

    pub(super) fn missing_asset(&mut self) {
        self.missing_assets += 1;
    }

    pub(super) fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.diagnostics += 1;
        let has_limit = usize::from(self.max_data) < panel_core::MAX_DATA;
        if has_limit && matches!(diagnostic.fault, Fault::OverModuleLimit(_) | Fault::Oversized) {
            self.long_frames.add(diagnostic.offset);
        }
    }

    pub(super) fn took(&mut self, stimulus: Stimulus<'_>, now: Instant) {
        if let Stimulus::Bytes(bytes) = stimulus {
            self.carry(bytes.len(), now.as_millis() as f64);
        }
        for offset in self.arrived.drain(..) {
            self.burst.frames += 1;
            let overflows = match self.fifo {
                Some(Fifo::Frames(frames)) => self.burst.frames > u64::from(frames),
                Some(Fifo::Bytes(bytes)) => self.bytes - self.burst.start > u64::from(bytes),
                None => false,
            };
            if overflows && !std::mem::replace(&mut self.burst.noted, true) {
                self.long_bursts.add(offset);
            }
        }
        if std::mem::take(&mut self.answered) || stimulus == Stimulus::Restart {
            self.end_burst();
        }
        self.baud = self.next_baud.take().unwrap_or(self.baud);
    }

    fn carry(&mut self, count: usize, now_ms: f64) {
        if now_ms - self.wire_free_ms >= PAUSE_MS {
            self.end_burst();
        }
        let millis = 1000.0 * count as f64 * f64::from(self.byte_bits) / f64::from(self.baud.max(1));
        self.bytes += count as u64;
        self.wire_ms += millis;
        self.wire_free_ms = self.wire_free_ms.max(now_ms) + millis;
    }

    fn end_burst(&mut self) {
        self.burst = Burst { start: self.bytes, ..Burst::default() };
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "type": "summary",
            "frames": self.frames,
            "bytes": self.bytes,
            "replies": self.replies,
            "diagnostics": self.diagnostics,
            "missing_assets": self.missing_assets,
            "baud": self.baud,
            "wire_ms": (self.wire_ms * 1000.0).round() / 1000.0,
            "over_frame_limit": self.long_frames.json(),
            "over_queue": self.fifo.and(Some(self.long_bursts.json())),
        })
    }
}

impl fmt::Display for Load {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { frames, bytes, replies, diagnostics, wire_ms, baud, byte_bits, .. } = self;
        writeln!(f, "frames: {frames}, bytes: {bytes}, replies: {replies}, diagnostics: {diagnostics}")?;
        write!(f, "wire time: {wire_ms:.1} ms at {byte_bits} bits a byte, ending at {baud} baud")?;
        if self.missing_assets > 0 {
            write!(
                f,
                "\nnot listed: {} uses of missing pictures, fonts or definitions; name their folder with --assets",
                self.missing_assets
            )?;
        }
        if self.long_frames.count > 0 {
            write!(f, "\nframes over the real module's {} data bytes: {}", self.max_data, self.long_frames)?;
        }
        let (size, unit) = match self.fifo {
            Some(Fifo::Frames(frames)) => (frames, "frames"),
            Some(Fifo::Bytes(bytes)) => (bytes, "bytes"),
            None => return Ok(()),
        };
        write!(f, "\nbursts over the real module's queue of {size} {unit}: {}", self.long_bursts)?;
        if self.long_bursts.count > 0 {
            write!(
                f,
                "\n  (the worst case: the host ignores BUSY, and the module draws nothing until it replies or the line rests for {PAUSE_MS} ms)"
            )?;
        }
        Ok(())
    }
}

impl Places {
    fn add(&mut self, offset: u64) {
        self.count += 1;
        if self.first.len() < MAX_PLACES {
            self.first.push(offset);
        }
    }

    fn json(&self) -> Value {
        json!({ "count": self.count, "offsets": self.first })
    }
}

impl fmt::Display for Places {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.count)?;
        for (index, offset) in self.first.iter().enumerate() {
            write!(f, ", {}{offset}", if index == 0 { "at byte " } else { "" })?;
        }
        f.write_str(if self.count > MAX_PLACES as u64 { ", …" } else { "" })
    }
}
