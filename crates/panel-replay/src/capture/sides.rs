//! Tells which side of a capture is the host.
//!
//! The marks cannot: TX is the host in a log made by the host, and the panel in one made by the panel.

use super::traffic::{Entry, Side};
use crate::ReadError;
use crate::sniff::TAILS;

/// How many times more commands than any other side show the host.
const CLEAR_LEAD: usize = 4;

/// What one side says.
struct Talk<'a> {
    side: &'a Side,
    line: u64,
    commands: usize,
    replies: usize,
}

impl<'a> Talk<'a> {
    fn of(first: &'a Entry, entries: &[Entry]) -> Self {
        let mut talk = Self { side: &first.side, line: first.line, commands: 0, replies: 0 };
        let mut frame = Vec::new();
        for entry in entries.iter().filter(|entry| entry.side == first.side) {
            for &byte in &entry.bytes {
                frame.push(byte);
                if let Some((body, tail)) = frame.split_last_chunk::<4>()
                    && TAILS.contains(tail)
                {
                    *(if is_reply(body) { &mut talk.replies } else { &mut talk.commands }) += 1;
                    frame.clear();
                }
            }
        }
        talk
    }
}

/// Whether only a panel sends this frame: an OK, a touch or a key.
fn is_reply(body: &[u8]) -> bool {
    matches!(
        body,
        [_, _, b'O', b'K'] | [_, 0x00, b'O', b'K', ..] | [_, 0x72 | 0x73, _, _, _, _] | [_, 0x71, _]
    )
}

/// The host's side, judged by the first `entries`; `None` if they hold no byte.
pub(super) fn host(entries: &[Entry]) -> Result<Option<Side>, ReadError> {
    let mut talks = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.bytes.is_empty()) {
        if talks.iter().all(|talk: &Talk<'_>| *talk.side != entry.side) {
            if let [first, _] = &talks[..] {
                return Err(unclear(entry.line, first.side, &entry.side));
            }
            talks.push(Talk::of(entry, entries));
        }
    }
    let host = match &talks[..] {
        [] => return Ok(None),
        [only] if only.commands == 0 && only.replies > 0 => {
            let message: String =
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

fn choose<'t, 'a>(first: &'t Talk<'a>, second: &'t Talk<'a>) -> Option<&'t Talk<'a>> {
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
