//! What a line of a capture says, whatever its layout.

use std::fmt;

use super::words;

const SENT: &[&str] = &["tx", "txd", "send", "sent", "out", "write", "written", "发", "发送", "發", "發送"];
const RECEIVED: &[&str] = &["rx", "rxd", "recv", "receive", "received", "in", "read", "收", "接收", "收到"];

/// Which way bytes went, as the program that made the capture saw it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Sent,
    Received,
}

impl Direction {
    pub(super) fn of(word: &str) -> Option<Self> {
        let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        [(SENT, Self::Sent), (RECEIVED, Self::Received)]
            .into_iter()
            .find_map(|(words, direction)| is_among(words).then_some(direction))
    }
}

/// Who sent some bytes, as the capture has it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Side {
    pub(super) direction: Option<Direction>,
    /// A port, a wire, or whatever other words the line is marked with.
    pub(super) name: String,
}

impl Side {
    pub(super) fn named(name: &str) -> Self {
        Self { direction: Direction::of(name), name: name.to_owned() }
    }

    /// Whether the two are the ends of one line.
    pub(super) fn is_opposite(&self, other: &Self) -> bool {
        self.name == other.name
            && self.direction.zip(other.direction).is_some_and(|(one, other)| one != other)
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = words::shown(&self.name);
        match (self.direction, self.name.is_empty()) {
            (None, true) => f.write_str("the side with no mark"),
            (None, false) => f.write_str(&name),
            (Some(Direction::Sent), true) => f.write_str("the sent side (TX)"),
            (Some(Direction::Received), true) => f.write_str("the received side (RX)"),
            (Some(Direction::Sent), false) => write!(f, "{name} (TX)"),
            (Some(Direction::Received), false) => write!(f, "{name} (RX)"),
        }
    }
}

#[derive(Default)]
pub(crate) struct Entry {
    pub(super) line: u64,
    pub(super) seconds: Option<f64>,
    pub(super) side: Side,
    pub(super) bytes: Vec<u8>,
    pub(super) flaw: Option<Flaw>,
}

pub(super) enum Flaw {
    /// What the analyser saw wrong on the wire.
    Wire(String),
    /// The line's bytes cannot be read: the cause and the remedy. That matters only on the host's line.
    Damage(String),
    /// The line is words, such as a banner.
    Remark(String),
}

/// One kind of file.
pub(crate) trait Parser {
    /// Whether the times of `host` are when a program got its bytes, and not when they crossed the wire.
    fn is_timed_late(&self, _host: &Side) -> bool {
        false
    }

    /// Adds what `line` says to `entries`, or gives the cause and the remedy.
    fn parse(&mut self, line: &str, is_indented: bool, entries: &mut Vec<Entry>) -> Result<(), String>;
}
