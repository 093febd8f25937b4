//! Tells which side of a capture is the host.
//!
//! The marks cannot: TX is the host in a log made by the host, and the panel in one made by the panel.

use super::traffic::{Entry, Side};
use crate::ReadError;
use crate::frames::{self, Cutter};

/// How many times more commands than any other side show the host.
const CLEAR_LEAD: usize = 4;

/// How many commands and replies one side has sent.
struct Counts<'a> {
    side: &'a Side,
    line: u64,
    commands: usize,
    replies: usize,
}

impl<'a> Counts<'a> {
    fn of(first: &'a Entry, entries: &[Entry]) -> Self {
        let side = |is_it| entries.iter().filter(move |entry| (entry.side == first.side) == is_it);
        let [own, other] =
            [true, false].map(|is_it| Vec::from_iter(side(is_it).flat_map(|entry| &entry.bytes).copied()));
        let cutter = frames::signature(&[&own, &other]).map(|signature| Cutter::after(signature, &own));
        let (commands, replies) = cutter.map_or((0, 0), |cutter| (cutter.commands, cutter.replies));
        Self { side: &first.side, line: first.line, commands, replies }
    }
}

/// The host's side, judged by the first `entries`; `None` if they hold no byte.
pub(super) fn host(entries: &[Entry]) -> Result<Option<Side>, ReadError> {
    let mut sides = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.bytes.is_empty()) {
        if sides.iter().all(|counts: &Counts<'_>| *counts.side != entry.side) {
            if let [first, _] = &sides[..] {
                return Err(unclear(entry.line, first.side, &entry.side));
            }
            sides.push(Counts::of(entry, entries));
        }
    }
    let host = match &sides[..] {
        [] => return Ok(None),
        [only] if only.commands == 0 && only.replies > 0 => {
            let message =
                "the capture holds only a panel's replies; capture the wire from the host's TX".into();
            return Err(ReadError::Syntax { line: only.line, message });
        }
        [only] => only,
        [first, second, ..] => {
            choose(first, second).ok_or_else(|| unclear(second.line, first.side, second.side))?
        }
    };
    Ok(Some(host.side.clone()))
}

fn choose<'t, 'a>(first: &'t Counts<'a>, second: &'t Counts<'a>) -> Option<&'t Counts<'a>> {
    let pairs = [(first, second), (second, first)];
    if let Some((host, _)) = pairs.iter().find(|(one, other)| one.replies == 0 && other.replies > 0) {
        return Some(host);
    }
    // Bytes with no mark may be the marked side's as well as the other's.
    if [first.side, second.side].contains(&&Side::Unmarked) {
        return None;
    }
    if *first.side == Side::Sent && (first.commands > 0 || second.commands == 0) {
        return Some(first);
    }
    pairs.into_iter().find_map(|(one, other)| {
        (one.commands > 0 && one.commands >= other.commands * CLEAR_LEAD).then_some(one)
    })
}

pub(super) fn unclear(line: u64, one: &Side, other: &Side) -> ReadError {
    let remedy = match (one, other) {
        (Side::Named(_), _) => "export only the host's wire",
        (Side::Unmarked, _) | (_, Side::Unmarked) => "mark each line TX or RX",
        _ => "say which with --format log-tx or log-rx, or remove the panel's lines",
    };
    ReadError::Syntax { line, message: format!("cannot tell whether {one} or {other} is the host; {remedy}") }
}
