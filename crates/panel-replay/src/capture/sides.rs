//! Tells which side of a capture is the host.
//!
//! The marks cannot: TX is the host in a log made by the host, and the panel in one made by the panel.

use std::collections::HashMap;

use super::entry::{Direction, Entry, Side};
use crate::ReadError;
use crate::frames::{self, Cutter};

/// How many times more commands than any other side show the host.
const CLEAR_LEAD: usize = 4;
/// The most sides that are compared with each other.
const MAX_SIDES: usize = 16;

/// What one side has sent.
struct Counts<'a> {
    side: &'a Side,
    line: u64,
    bytes: Vec<u8>,
    commands: usize,
    replies: usize,
}

#[derive(PartialEq)]
pub(super) struct Roles {
    pub(super) host: Side,
    /// The sides that have sent replies.
    pub(super) panels: Vec<Side>,
}

/// The roles, judged by the first `entries`; `None` if the host has sent nothing. `wanted` is the user's choice.
pub(super) fn roles(entries: &[Entry], wanted: Option<Direction>) -> Result<Option<Roles>, ReadError> {
    let mut sides = count(entries);
    let panels = sides.iter().filter(|it| it.replies > 0).map(|it| it.side.clone()).collect();
    // A log may hold other numbers too, under other labels.
    let framed = sides.iter().filter(|it| it.commands + it.replies > 0);
    let lines: Vec<&str> = framed.map(|it| it.side.name.as_str()).take(MAX_SIDES).collect();
    let is_wanted = |it: &Counts<'_>| wanted.is_some() && it.side.direction == wanted;
    if sides.iter().any(|it| it.side.direction.is_some()) && wanted.is_some() {
        sides.retain(is_wanted);
    }
    if sides.iter().any(|it| lines.contains(&it.side.name.as_str())) {
        sides.retain(|it| lines.contains(&it.side.name.as_str()));
    }
    let host = match (&sides[..], wanted) {
        ([], _) => return Ok(None),
        ([only], None) if only.commands == 0 && only.replies > 0 => {
            let message =
                "the capture holds only a panel's replies; capture the wire from the host's TX".into();
            return Err(ReadError::Syntax { line: only.line, message });
        }
        ([only], _) => only,
        ([first, _], Some(Direction::Sent)) if !is_wanted(first) => first,
        ([first, second], Some(Direction::Received)) if !is_wanted(first) => second,
        ([first, second, ..], _) => {
            let beats_all = |one: &&Counts<'_>| {
                sides.iter().all(|other| other.side == one.side || is_host_beside(one, other))
            };
            let host = sides.iter().take(MAX_SIDES).find(beats_all);
            host.ok_or_else(|| unclear(second.line, first.side, second.side))?
        }
    };
    Ok(Some(Roles { host: host.side.clone(), panels }))
}

/// The sides, in the order in which they first speak.
fn count(entries: &[Entry]) -> Vec<Counts<'_>> {
    let mut places = HashMap::new();
    let mut sides = Vec::new();
    for Entry { line, side, bytes, .. } in entries.iter().filter(|entry| !entry.bytes.is_empty()) {
        let place = *places.entry(side).or_insert(sides.len());
        if place == sides.len() {
            sides.push(Counts { side, line: *line, bytes: Vec::new(), commands: 0, replies: 0 });
        }
        sides[place].bytes.extend(bytes);
    }
    if let Some(signature) = frames::signature(&Vec::from_iter(sides.iter().map(|it| &it.bytes[..]))) {
        for side in &mut sides {
            Cutter { commands: side.commands, replies: side.replies, .. } =
                Cutter::after(signature, &side.bytes);
        }
    }
    sides
}

fn is_host_beside(one: &Counts<'_>, other: &Counts<'_>) -> bool {
    if (one.replies == 0) != (other.replies == 0) {
        return one.replies == 0;
    }
    // Bytes with no mark may be the marked side's as well as the other's.
    if [one.side, other.side].contains(&&Side::default()) {
        return false;
    }
    let speaks_first = |one: &Counts<'_>, other: &Counts<'_>| {
        one.side.direction == Some(Direction::Sent)
            && one.side.is_opposite(other.side)
            && one.line < other.line
            && (one.commands > 0 || other.commands == 0)
    };
    let leads = one.commands > 0 && one.commands >= other.commands * CLEAR_LEAD;
    speaks_first(one, other) || (leads && !speaks_first(other, one))
}

pub(super) fn unclear(line: u64, one: &Side, other: &Side) -> ReadError {
    let remedy = match (one.direction, other.direction) {
        _ if [one, other].contains(&&Side::default()) => "mark each line TX or RX, or put # before it",
        (Some(one), Some(other)) if one != other => {
            "say which with --format log-tx or log-rx, or remove the panel's lines"
        }
        (None, None) => {
            "keep only the host's wire, or give --format log-tx for the first or log-rx for the second"
        }
        _ => "keep only the host's wire",
    };
    ReadError::Syntax { line, message: format!("cannot tell whether {one} or {other} is the host; {remedy}") }
}
