//! Turns timed traffic in two directions into the host's steps.

use std::collections::VecDeque;
use std::fmt;

use super::lines::Lines;
use super::{sides, time, words};
use crate::frames::{self, Cutter};
use crate::{Action, ReadError, Step};

/// How many bytes, or lines that have none, are read ahead to tell the sides apart.
const SAMPLE_BYTES: usize = 16 * 1024;

/// How many faults of the wire are reported one by one.
const MAX_FAULTS_SHOWN: u64 = 10;

/// The longest pause within a frame that is put down to the terminal.
const MAX_TERMINAL_LAG_MILLIS: u64 = 1000;

/// Who sent some bytes, as the capture has it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Side {
    #[default]
    Unmarked,
    Sent,
    Received,
    Named(String),
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unmarked => f.write_str("the side with no mark"),
            Self::Sent => f.write_str("the sent side (TX)"),
            Self::Received => f.write_str("the received side (RX)"),
            Self::Named(name) => f.write_str(&words::shown(name)),
        }
    }
}

/// What one line says.
#[derive(Default)]
pub(crate) struct Entry {
    pub(super) line: u64,
    pub(super) seconds: Option<f64>,
    pub(super) side: Side,
    pub(super) bytes: Vec<u8>,
    /// What the analyser saw wrong on the wire.
    pub(super) fault: Option<String>,
}

/// One format's lines.
pub(crate) trait Parser {
    /// What `line` says, or the cause and the remedy.
    fn parse(&mut self, line: &str) -> Result<Option<Entry>, String>;

    /// Whether times tell when a program got the bytes, and not when they crossed the wire.
    fn has_coarse_times(&self) -> bool {
        false
    }
}

pub(crate) struct Traffic<'a, P> {
    lines: Lines<'a>,
    parser: P,
    ahead: VecDeque<Entry>,
    host: Option<Side>,
    /// Whether the host is known to be so, and is not merely the one side seen so far.
    is_settled: bool,
    /// The latest time, the seconds from the first to it, and the milliseconds handed out as waits.
    latest: Option<f64>,
    elapsed: f64,
    waited: u64,
    /// Follows the host's frames, once it has sent any.
    cutter: Option<Cutter>,
    faults: u64,
    /// Bytes that follow the wait just handed out.
    send: Option<Step>,
}

impl<'a, P: Parser> Traffic<'a, P> {
    pub(crate) fn new(lines: Lines<'a>, parser: P, host: Option<Side>) -> Self {
        Self {
            lines,
            parser,
            ahead: VecDeque::new(),
            is_settled: host.is_some(),
            host,
            latest: None,
            elapsed: 0.0,
            waited: 0,
            cutter: None,
            faults: 0,
            send: None,
        }
    }

    fn read(&mut self) -> Result<Option<Entry>, ReadError> {
        while let Some(line) = self.lines.next()? {
            if let Some(entry) = self.parser.parse(&line).map_err(|message| self.lines.error(message))? {
                return Ok(Some(Entry { line: self.lines.number(), ..entry }));
            }
        }
        Ok(None)
    }

    fn read_ahead(&mut self) -> Result<(), ReadError> {
        let mut size = 0;
        while size < SAMPLE_BYTES
            && let Some(entry) = self.read()?
        {
            size += entry.bytes.len().max(1);
            self.ahead.push_back(entry);
        }
        let entries: &[Entry] = self.ahead.make_contiguous();
        if self.host.is_none() {
            self.host = sides::host(entries)?;
        }
        if self.cutter.is_none() {
            let own = entries.iter().filter(|entry| Some(&entry.side) == self.host.as_ref());
            let bytes = Vec::from_iter(own.flat_map(|entry| &entry.bytes).copied());
            self.cutter = frames::signature(&[&bytes]).map(Cutter::new);
        }
        // What is left out must not be something that the host might have sent.
        let Some(host) = &self.host else { return Ok(()) };
        let is_other = |entry: &&Entry| !entry.bytes.is_empty() && entry.side != *host;
        let Some(other) = entries.iter().find(is_other) else { return Ok(()) };
        if !self.is_settled && sides::host(entries).ok().flatten().as_ref() != Some(host) {
            return Err(sides::unclear(other.line, host, &other.side));
        }
        self.is_settled = true;
        Ok(())
    }

    fn step(&mut self) -> Result<Option<Step>, ReadError> {
        while self.send.is_none() {
            if self.ahead.is_empty() {
                self.read_ahead()?;
            }
            let Some(entry) = self.ahead.pop_front() else {
                if self.faults > MAX_FAULTS_SHOWN {
                    log::warn!(
                        "the analyser saw {} faults in all; check its baud rate, parity and polarity",
                        self.faults
                    );
                }
                return Ok(None);
            };
            let wait = self.wait(entry.seconds);
            let line = entry.line;
            if self.host.as_ref().is_none_or(|host| *host == entry.side) {
                self.accept(entry);
            }
            if let Some(milliseconds) = wait {
                return Ok(Some(Step { line, action: Action::Wait(milliseconds) }));
            }
        }
        Ok(self.send.take())
    }

    fn accept(&mut self, Entry { line, bytes, fault, .. }: Entry) {
        if let Some(fault) = fault {
            self.faults += 1;
            if self.faults <= MAX_FAULTS_SHOWN {
                log::warn!(
                    "line {line}: the analyser saw a {fault}; the byte is played as it was read. Check the baud rate and the wiring"
                );
            }
        }
        if let Some(cutter) = &mut self.cutter {
            cutter.take(&bytes);
        }
        self.send = (!bytes.is_empty()).then_some(Step { line, action: Action::Send(bytes) });
    }

    /// The whole milliseconds that are due by `seconds`. Fractions add up, and time never runs back.
    fn wait(&mut self, seconds: Option<f64>) -> Option<u64> {
        let now = seconds?;
        let gap = now - self.latest.unwrap_or(now);
        let is_next_day = gap < -time::DAY / 2.0;
        if gap >= 0.0 || is_next_day {
            self.elapsed += gap.rem_euclid(if is_next_day { time::DAY } else { f64::INFINITY });
            self.latest = Some(now);
        }
        let due = ((self.elapsed * 1e3).round() as u64).saturating_sub(self.waited);
        // A terminal cuts what it receives anywhere, and a pause there would time the frame out.
        let is_cut = self.parser.has_coarse_times()
            && self.host != Some(Side::Sent)
            && self.cutter.as_ref().is_some_and(Cutter::is_within_frame);
        if due == 0 || (is_cut && gap * 1e3 < MAX_TERMINAL_LAG_MILLIS as f64) {
            return None;
        }
        self.waited += due;
        Some(due)
    }
}

impl<P: Parser> Iterator for Traffic<'_, P> {
    type Item = Result<Step, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.step().transpose()
    }
}
