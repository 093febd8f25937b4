//! Reads a trace of system calls, as `strace` writes it: `write(3, "\252\0", 2) = 2`. Other lines are passed over.

use super::entry::{Direction, Entry, Flaw, Parser, Side};
use super::{time, words};

const WRITES: [&str; 4] = ["write", "writev", "send", "sendto"];
const READS: [&str; 4] = ["read", "readv", "recv", "recvfrom"];

struct Call<'a> {
    /// The process and the time, if they are printed.
    prefix: &'a str,
    direction: Direction,
    descriptor: &'a str,
    arguments: &'a str,
}

impl<'a> Call<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (head, rest) = line.split_once('(')?;
        let (prefix, name) = head.rsplit_once(' ').unwrap_or(("", head));
        let direction = match name {
            _ if WRITES.contains(&name) => Direction::Sent,
            _ if READS.contains(&name) => Direction::Received,
            _ => return None,
        };
        let (descriptor, arguments) = rest.split_once(", ")?;
        descriptor.starts_with(|c: char| c.is_ascii_digit()).then_some(Self {
            prefix,
            direction,
            descriptor,
            arguments,
        })
    }

    /// The bytes that the call moved, and whether the trace has them all.
    fn bytes(&self) -> Option<(Vec<u8>, bool)> {
        let mut bytes = Vec::new();
        let mut rest = self.arguments;
        let mut is_whole = true;
        // Only a vector has more than one string of data.
        while let Some(start) = rest.find('"').filter(|_| self.arguments.starts_with('[') || bytes.is_empty())
        {
            let (text, after) = words::quoted(&rest[start..])?;
            bytes.extend(words::unescape(text.as_bytes())?);
            is_whole &= !after.starts_with("...");
            rest = after;
        }
        // A call may move fewer bytes than it was given, or fail. One that is unfinished has no result.
        if let Some((_, result)) = rest.rsplit_once("= ") {
            let count = result.split(' ').next()?.parse().unwrap_or(0);
            is_whole = count <= bytes.len();
            bytes.truncate(count);
        }
        Some((bytes, is_whole))
    }
}

/// Whether a file that opens with `lines` is a trace.
pub(crate) fn opens(lines: &[String]) -> bool {
    lines.iter().filter_map(|line| Call::of(line)).any(|call| call.arguments.starts_with(['"', '[']))
}

/// The calls in one direction. A program reads many files, so the other direction tells nothing.
pub(crate) struct Calls(pub(crate) Direction);

impl Parser for Calls {
    fn is_timed_late(&self, _: &Side) -> bool {
        self.0 == Direction::Received
    }

    fn parse(&mut self, line: &str, _: bool, entries: &mut Vec<Entry>) -> Result<(), String> {
        if self.0 == Direction::Received && line.contains(" resumed>\"") {
            return Err(
                "this read is split over two lines; trace each process to a file of its own, with -ff".into(),
            );
        }
        let Some(call) = Call::of(line).filter(|call| call.direction == self.0) else { return Ok(()) };
        let (bytes, is_whole) = call.bytes().ok_or("a string is damaged; trace the program again")?;
        let is_text = bytes.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        if is_text && matches!(call.descriptor.split('<').next(), Some("1" | "2")) {
            return Ok(());
        }
        let time = |word| time::clock(word).or_else(|| time::count(word));
        entries.push(Entry {
            seconds: call.prefix.split(' ').find_map(time).map(|(seconds, _)| seconds),
            side: Side { direction: Some(self.0), name: format!("descriptor {}", call.descriptor) },
            bytes,
            flaw: (!is_whole)
                .then(|| Flaw::Damage("the string is cut short; run strace with -s 65536".into())),
            ..Entry::default()
        });
        Ok(())
    }
}
