//! The host's bytes: instructions, raw transfers, `recmod` and the input buffer.

mod deframer;
mod upload;

use alloc::collections::VecDeque;
use core::mem;

use panel_core::dialect::Value;
use panel_core::op::{self, Text};
use panel_core::{Fault, Note, Point};

use deframer::{Cut, Deframer, Frame};
pub(crate) use upload::Upload;

use crate::failure::Failure;
use crate::machine::{Machine, TERMINATOR};
use crate::script::{Action, Instruction, Origin, Parser, System};

/// The size of a module's input buffer.
pub(crate) const BUFFER: usize = 1024;
/// The instruction that ends `recmod`.
const EXIT: &[u8] = b"DRAKJHSUYDGBNCJHGJKSHBDN";
const OVERFLOW: u8 = 0x24;

#[derive(Default)]
pub(crate) struct Link {
    /// How many bytes the host has sent.
    pub(crate) received: u64,
    deframer: Deframer,
    /// What `com_stop` holds back.
    held: VecDeque<Frame>,
    held_bytes: usize,
    /// The last bytes in `recmod`, which a script may have dropped from the buffer.
    recent: [u8; EXIT.len() + TERMINATOR.len()],
}

impl Link {
    /// Forgets all but the place in the stream.
    pub(crate) fn reset(&mut self) {
        *self = Self { received: self.received, ..Self::default() };
    }

    /// Takes bytes up to the end of one instruction or transfer.
    pub(crate) fn receive(&mut self, machine: &mut Machine<'_, '_>, bytes: &[u8]) -> usize {
        machine.hear();
        let taken = if is_parsing(machine) {
            self.parse(machine, bytes, self.received)
        } else {
            self.buffer(machine, bytes)
        };
        self.received += taken as u64;
        self.catch_up(machine);
        taken
    }

    /// Runs what has been waiting, as far as the module is free to.
    pub(crate) fn catch_up(&mut self, machine: &mut Machine<'_, '_>) {
        while !machine.state.is_stalled() && machine.state.request.is_none() {
            if mem::take(&mut machine.state.drops_held) {
                self.drop_held();
            }
            if machine.state.transfer.is_none()
                && !machine.state.holds_instructions
                && let Some(frame) = self.held.pop_front()
            {
                self.held_bytes -= frame.length();
                run(machine, &frame);
            } else if is_parsing(machine)
                && let Some(byte) = machine.state.input.pop_front()
            {
                self.parse(machine, &[byte], self.received - machine.state.input.len() as u64 - 1);
            } else {
                break;
            }
        }
    }

    /// Reports what is half received, and forgets it.
    pub(crate) fn end_of_input(&mut self, machine: &mut Machine<'_, '_>) {
        if let Some((offset, length)) = self.deframer.abandon() {
            machine.io.reject(offset, Fault::Unfinished(length as u32));
        }
        if let Some(transfer) = machine.state.transfer.take() {
            let length = transfer.bytes.len();
            machine.io.reject(self.received.saturating_sub(length as u64), Fault::Unfinished(length as u32));
            machine.go_on();
        }
    }

    /// `offset` is that of the first byte.
    fn parse(&mut self, machine: &mut Machine<'_, '_>, bytes: &[u8], offset: u64) -> usize {
        if let Some(transfer) = &mut machine.state.transfer {
            let taken = bytes.len().min(transfer.length - transfer.bytes.len());
            transfer.bytes.extend_from_slice(&bytes[..taken]);
            machine.io.note(Note::Upload(taken));
            if let Some(whole) =
                machine.state.transfer.take_if(|transfer| transfer.bytes.len() == transfer.length)
            {
                machine.finish_transfer(whole);
            }
            return taken;
        }
        let (taken, cut) = self.deframer.push(bytes, offset, machine.state[System::Addr] as u16);
        match cut {
            Cut::None => {}
            Cut::Overflow(offset) => overflow(machine, offset),
            Cut::Frame(frame) if machine.state.holds_instructions && !ends_hold(&frame) => {
                if self.held_bytes + frame.length() > BUFFER {
                    self.drop_held();
                    overflow(machine, frame.span.start);
                }
                self.held_bytes += frame.length();
                self.held.push_back(frame);
            }
            Cut::Frame(frame) => {
                run(machine, &frame);
                self.deframer.recycle(frame);
            }
        }
        taken
    }

    fn drop_held(&mut self) {
        self.held.clear();
        self.held_bytes = 0;
    }

    /// Keeps bytes until a `delay` ends, or for a script to read.
    fn buffer(&mut self, machine: &mut Machine<'_, '_>, bytes: &[u8]) -> usize {
        let is_for_script = machine.state[System::Recmod] == 1;
        let mut taken = 0;
        for &byte in bytes {
            if machine.state.input.len() == BUFFER {
                // The instruction that is arriving goes on, and all before it are lost.
                let input = machine.state.input.make_contiguous();
                let last_end =
                    input.windows(3).rposition(|tail| tail == TERMINATOR).filter(|_| !is_for_script);
                machine.state.input.drain(..last_end.map_or(BUFFER, |at| at + TERMINATOR.len()));
                self.deframer.abandon();
                overflow(machine, self.received + taken as u64);
            }
            taken += 1;
            machine.state.input.push_back(byte);
            if is_for_script && self.completes_exit(byte) {
                machine.state[System::Recmod] = 0;
                machine.state.input.clear();
                break;
            }
        }
        if is_for_script {
            machine.io.note(Note::Upload(taken));
            machine.io.note(Note::Understood);
        }
        taken
    }

    fn completes_exit(&mut self, byte: u8) -> bool {
        self.recent[0] = byte;
        self.recent.rotate_left(1);
        self.recent.strip_suffix(&TERMINATOR) == Some(EXIT)
    }
}

/// Whether the next byte is dealt with at once.
fn is_parsing(machine: &Machine<'_, '_>) -> bool {
    !machine.state.is_stalled() && (machine.state[System::Recmod] == 0 || machine.state.transfer.is_some())
}

fn ends_hold(frame: &Frame) -> bool {
    matches!(Parser::split(frame.text()), Some((Instruction::ComStar | Instruction::CodeC, _)))
}

fn overflow(machine: &mut Machine<'_, '_>, offset: u64) {
    machine.reply(&[OVERFLOW]);
    let fault = Fault::Unsupported("the module's input buffer of 1024 bytes has overflowed, and was emptied");
    machine.io.reject(offset, fault);
}

fn run(machine: &mut Machine<'_, '_>, frame: &Frame) {
    let text = frame.text();
    let action = Parser::new(text, Origin::Host).statement();
    // Hosts send these to reach a known state, and expect a failure: that is no fault of theirs.
    let is_flush = matches!(text, [] | [0] | EXIT);
    let (name, arguments) = match (Parser::split(text), &action) {
        _ if !frame.is_ours => (Some("for another address"), text),
        _ if is_flush => (Some("flush"), &[][..]),
        (Some((instruction, arguments)), _) => (Some(instruction.name()), arguments),
        (None, Action::Assign(..)) => (Some("set"), text),
        (None, _) => (None, text),
    };
    machine.io.begin_frame(frame.span.clone(), None, name, text);
    if !arguments.is_empty() && machine.io.board().wants_fields() {
        let words = machine.project.encoding.decode(arguments);
        let mut field = Text::new(Point::zero(), op::Font::of_height(0)).saying(words.as_bytes());
        field.encoding = op::Encoding::Utf8;
        machine.io.field("text", Value::Text(field.characters()));
    }
    // Noise has many runs of FF.
    if name.is_some() && !is_flush {
        machine.io.note(Note::Understood);
    }
    if matches!(action, Action::Call(Instruction::Connect, _)) {
        machine.io.note(Note::Handshake);
    }
    match frame.crc_failure {
        _ if !frame.is_ours => {}
        Some(failure) => machine.refuse(failure, text),
        None if is_flush => machine.send_failure(Failure::NoInstruction),
        None => machine.obey(&action, text),
    }
    machine.io.end_frame();
}
