//! The commands of both generations.

use panel_core::{Fault, Io, Note};

use super::framer::Frame;
use crate::Dgus;
use crate::files::{Family, Record};
use crate::memory::{self, PAST_THE_END, WORDS};
use crate::system::Outcome;

/// DGUS I has so many variables.
const FIRST_GENERATION_WORDS: u32 = 0x7000;

type Run = fn(&mut Dgus, &mut Io<'_>, &[u8]) -> Outcome;

fn command(opcode: u8, family: Family) -> Option<(&'static str, Run)> {
    Some(match (opcode, family) {
        (0x80, _) => ("write registers", Dgus::write_registers),
        (0x81, _) => ("read registers", Dgus::read_registers),
        (0x82, _) => ("write variables", Dgus::write_variables),
        (0x83, _) => ("read variables", Dgus::read_variables),
        (0x84, Family::One | Family::T5L) => ("add curve samples", Dgus::add_samples),
        (0x86, Family::T5 | Family::T5L) => ("write double words", Dgus::write_double_words),
        (0x87, Family::T5 | Family::T5L) => ("read double words", Dgus::read_double_words),
        _ => return None,
    })
}

fn leftover(rest: &[u8]) -> Outcome {
    if rest.is_empty() { Ok(()) } else { Err(Fault::Leftover(rest.len() as u16)) }
}

impl Dgus {
    pub(crate) fn run_frame(&mut self, io: &mut Io<'_>, Frame { span, body }: Frame) {
        let opcode = body.first().copied();
        let command = opcode.and_then(|opcode| command(opcode, self.setup.family));
        io.begin_frame(span, opcode, command.map(|(name, _)| name), &body);
        let outcome = match command {
            Some((_, run)) => {
                if cfg!(feature = "trace") && io.board().wants_fields() {
                    self.explain(io, &body);
                }
                run(self, io, &body[1..])
            }
            None if body.is_empty() => Err(Fault::TooShort),
            None => Err(Fault::UnknownOpcode),
        };
        if matches!(outcome, Ok(()) | Err(Fault::Unreadable(..))) {
            io.note(Note::Understood);
        }
        io.report(outcome);
        io.end_frame();
    }

    fn acknowledge(&self, io: &mut Io<'_>, opcode: u8) {
        if self.setup.acknowledges {
            self.format.send(io, &[opcode], b"OK");
        }
    }

    fn words(&self) -> u32 {
        self.setup.pick([FIRST_GENERATION_WORDS, WORDS, WORDS])
    }

    /// Fails unless the module has every variable before `end`.
    pub(crate) fn check_end(&self, end: u32) -> Outcome {
        if end <= self.words() { Ok(()) } else { Err(PAST_THE_END) }
    }

    fn write_variables(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let bytes = data.get(2..).ok_or(Fault::TooShort)?;
        let words = memory::span(data.address(0), bytes.len());
        let bytes = &bytes[..bytes.len().min(2 * self.words().saturating_sub(words.start) as usize)];
        if !bytes.is_empty() {
            // A board may lend less than the module has.
            io.ram(2 * words.start, bytes.len())?;
        }
        self.write(io, words.start, bytes, |dgus, io| dgus.acknowledge(io, 0x82))?;
        self.check_end(words.end)
    }

    fn read_variables(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let (&[.., count], rest) = data.split_first_chunk::<3>().ok_or(Fault::TooShort)?;
        if count == 0 || 4 + 2 * usize::from(count) > self.format.most() {
            return Err(Fault::OutOfRange("count", count.into()));
        }
        let words = memory::span(data.address(0), 2 * usize::from(count));
        self.publish(io, &words);
        self.format.send_variables(io, words.start, count.into());
        self.check_end(words.end).and(leftover(rest))
    }

    /// The first half of these addresses are the variables, two to each.
    fn write_double_words(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let bytes = data.get(2..).ok_or(Fault::TooShort)?;
        let address = 2 * data.address(0);
        let (variables, beyond) = bytes.split_at(bytes.len().min(2 * WORDS.saturating_sub(address) as usize));
        io.ram(2 * address.max(WORDS), beyond.len())?.copy_from_slice(beyond);
        self.write(io, address, variables, |dgus, io| dgus.acknowledge(io, 0x86))
    }

    fn read_double_words(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let (&[high, low, count], rest) = data.split_first_chunk().ok_or(Fault::TooShort)?;
        let length = 4 * usize::from(count);
        if count == 0 || 4 + length > self.format.most() {
            return Err(Fault::OutOfRange("count", count.into()));
        }
        self.publish(io, &memory::span(2 * data.address(0), length));
        let mut bytes = [0; 252];
        bytes[..length].copy_from_slice(io.ram(4 * data.address(0), length)?);
        self.format.send(io, &[0x87, high, low, count], &bytes[..length]);
        leftover(rest)
    }

    /// The bytes that name a register, its place among all pages, and the data after them.
    fn register<'a>(&self, data: &'a [u8]) -> Result<(&'a [u8], usize, &'a [u8]), Fault> {
        let (name, rest) = data.split_at(self.setup.pick([1, 2, 2]).min(data.len()));
        match *name {
            _ if rest.is_empty() => Err(Fault::TooShort),
            [page @ 9..=0xFF, _] => Err(Fault::OutOfRange("page", page.into())),
            _ => Ok((name, name.iter().fold(0, |place, &byte| place << 8 | usize::from(byte)), rest)),
        }
    }

    fn write_registers(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let (_, place, bytes) = self.register(data)?;
        if self.setup.family == Family::One {
            return self.write_control_registers(io, place, bytes);
        }
        self.registers.get(place, bytes.len())?.copy_from_slice(bytes);
        self.acknowledge(io, 0x80);
        Ok(())
    }

    fn read_registers(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let (name, place, rest) = self.register(data)?;
        let count = usize::from(rest[0]);
        let mut head = [0x81; 4];
        let head = &mut head[..2 + name.len()];
        head[1..].copy_from_slice(&data[..=name.len()]);
        if count == 0 || head.len() + count > self.format.most() {
            return Err(Fault::OutOfRange("count", count as u32));
        }
        if self.setup.family == Family::One {
            self.publish_registers(io, place..place + count);
        }
        self.format.send(io, head, self.registers.get(place, count)?);
        leftover(&rest[1..])
    }

    /// Deals the words in turn to the channels of a mask.
    fn add_samples(&mut self, io: &mut Io<'_>, data: &[u8]) -> Outcome {
        let (&mask, samples) = data.split_first().ok_or(Fault::TooShort)?;
        if mask == 0 {
            return Err(Fault::OutOfRange("channels", 0));
        }
        let (samples, rest) = samples.as_chunks();
        let channels = (0..8).filter(|channel| mask >> channel & 1 == 1);
        for (channel, &sample) in channels.cycle().zip(samples) {
            self.curve(channel).push(io, &mut self.variables, u16::from_be_bytes(sample));
        }
        self.acknowledge(io, 0x84);
        leftover(rest)
    }
}
