//! `[[command]]` and `[[group]]`: the entries that hold commands.

use super::entry::{self, Entry, Parsed};
use crate::format::tables::{COMMANDS, GROUPS, SLOT};
use crate::project::document::Document;

/// The milliseconds in one unit of delay.
const BATCH_UNIT: u16 = 100;
const GROUP_UNIT: u16 = 8;
const BATCH_STEPS: usize = 31;
const TAIL: [u8; 4] = [0xCC, 0x33, 0xC3, 0x3C];

pub(super) fn command(entry: &Entry<'_, '_>, document: &mut Document<'_>) -> Parsed<Vec<u8>> {
    let Some(batch) = entry.get("batch") else {
        return counted(entry, &entry.bytes()?, SLOT - 1);
    };
    if entry.get("bytes").is_some() {
        return Err(entry.fault("it has both bytes and a batch", "remove one"));
    }
    let mut slot = vec![0];
    for step in entry::list("batch", batch, BATCH_STEPS)? {
        let step = Entry::new("step", step, &["command", "delay"], document)?;
        let [high, low] = step.required_number("command", COMMANDS.most as u16 - 1)?.to_be_bytes();
        slot.extend([1, high, low, step.delay(BATCH_UNIT)?]);
    }
    Ok(slot)
}

pub(super) fn group(entry: &Entry<'_, '_>, document: &mut Document<'_>) -> Parsed<Vec<u8>> {
    let mut slots = Vec::new();
    for step in entry::list("steps", entry.require("steps")?, GROUPS.size / SLOT)? {
        let step = Entry::new("step", step, &["bytes", "delay"], document)?;
        let bytes = step.bytes()?;
        // The table holds commands without header and tail, but people paste whole frames.
        let bare = match bytes.strip_suffix(&TAIL) {
            Some([0xAA, bare @ ..]) if !bare.is_empty() => bare,
            _ => &bytes,
        };
        slots.push(step.delay(GROUP_UNIT)?);
        slots.extend(counted(&step, bare, SLOT - 2)?);
        slots.resize(slots.len().next_multiple_of(SLOT), 0);
    }
    Ok(slots)
}

/// `bytes` after their count.
fn counted(entry: &Entry<'_, '_>, bytes: &[u8], most: usize) -> Parsed<Vec<u8>> {
    if bytes.len() > most {
        return Err(entry.fault(format!("it has {} bytes, and {most} fit", bytes.len()), "split it in two"));
    }
    Ok([&[bytes.len() as u8], bytes].concat())
}
