//! The engine's two ends: frames in through the dialect's table, events out through its encoder.

use super::{Engine, Module, Outcome, State};
use crate::dialect::{Context, Fields, Reply};
use crate::op::Op;
use crate::wire::{Cut, Deframer};
use crate::{Board, Diagnostic, Event, Fault, Note};

/// The frame that faults are blamed on.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    offset: u64,
    pub(super) opcode: Option<u8>,
}

impl Origin {
    pub(super) const NONE: Self = Self { offset: 0, opcode: None };
}

impl Engine<'_> {
    /// Takes bytes from the front of `input` up to the end of the first frame.
    pub(crate) fn receive(&mut self, wire: &mut Deframer, input: &mut &[u8]) {
        if self.upload(input) {
            return wire.pass(core::mem::take(input).len());
        }
        let dialect = self.module.dialect;
        // One byte can settle what several earlier frames were.
        let extents = |opcode| dialect.extent(opcode);
        let mut cut = wire.next(input, self.state.format, &extents, self.module.now);
        while let Some(next) = cut {
            self.take(next);
            cut = wire.next(&mut &[][..], self.state.format, &extents, self.module.now);
        }
    }

    /// Ends the frames that silence ends, and then does all else that has fallen due.
    pub(crate) fn tick(&mut self, wire: &mut Deframer) {
        if wire.deadline().is_some_and(|due| due <= self.module.now) {
            self.hear_silence(wire);
        }
        self.run_timers();
    }

    fn hear_silence(&mut self, wire: &mut Deframer) {
        let dialect = self.module.dialect;
        while let Some(cut) = wire.silence(self.state.format, &|opcode| dialect.extent(opcode)) {
            self.take(cut);
        }
    }

    pub(crate) fn flush(&mut self, wire: &mut Deframer) {
        self.abandon_upload();
        self.hear_silence(wire);
        if let Some(cut) = wire.flush() {
            self.take(cut);
        }
    }

    #[inline(never)]
    fn take(&mut self, Cut { offset, body, fault }: Cut<'_>) {
        self.module.origin = Origin { offset, opcode: body.first().copied() };
        let ignored =
            !self.state.light.supplied && self.profile().only_when_off.is_some_and(|only| only != body);
        match fault {
            Some(fault @ Fault::WrongCrc { .. }) if !ignored => {
                return self.conclude(body, Err(fault), false);
            }
            Some(fault) => return self.report(Err(fault)),
            None => {
                let command = body.first().and_then(|&opcode| self.module.dialect.command(opcode));
                self.board.observe(Note::Frame {
                    offset,
                    body,
                    command,
                    context: context(self.module, self.state),
                });
            }
        }
        if ignored {
            return self.report(Err(Fault::Unsupported("ignored, as the display is off")));
        }
        let mut leftover = Ok(());
        let outcome = match self.decode(body, &mut leftover) {
            Ok(op) => self.accept(body.len() - 1).and(self.execute(op)).and(leftover),
            Err(fault) => Err(fault),
        };
        self.conclude(body, outcome, false);
        self.restart_if_asked();
    }

    /// What comes before running a frame that has `length` data bytes and makes sense.
    #[inline(never)]
    fn accept(&mut self, length: usize) -> Outcome {
        self.board.observe(Note::Understood);
        let limit = self.profile().max_data;
        if length > usize::from(limit) {
            self.report(Err(Fault::OverModuleLimit(limit)));
        }
        self.dismiss()
    }

    /// Tells the board of a fault, and the dialect how the command went.
    pub(super) fn conclude(&mut self, body: &[u8], outcome: Outcome, stored: bool) {
        self.report(outcome);
        let [opcode, number] = [0, 1].map(|index| body.get(index).copied().unwrap_or(0));
        self.emit(Event::Finished { opcode, number, outcome, stored });
    }

    /// Runs a command from a table, which may have a header and a tail.
    pub(super) fn run_stored(&mut self, bytes: &[u8]) {
        let body = self.state.format.strip(bytes);
        let outer = core::mem::replace(&mut self.module.origin.opcode, body.first().copied());
        let mut leftover = Ok(());
        let outcome = self.decode(body, &mut leftover).and_then(|op| self.execute(op)).and(leftover);
        self.report(outcome);
        self.module.origin.opcode = outer;
    }

    /// The operation that an opcode and its data stand for. Data that it does not use goes to `leftover`,
    /// since a pair of results would cost another copy of the operation on the stack.
    #[inline(never)]
    pub(super) fn decode<'b>(&mut self, body: &'b [u8], leftover: &mut Outcome) -> Result<Op<'b>, Fault> {
        let (&opcode, data) = body.split_first().ok_or(Fault::TooShort)?;
        let command = self.module.dialect.command(opcode).ok_or(Fault::UnknownOpcode)?;
        let mut fields = Fields::new(data);
        let op = (command.action.decode)(&mut fields, &self.context());
        if !fields.is_empty() {
            *leftover = Err(Fault::Leftover(fields.len() as u16));
        }
        op
    }

    /// Sends whatever the dialect makes of `event`.
    pub(crate) fn emit(&mut self, event: Event<'_>) {
        start_reply(self.board, self.module, self.state, &event).finish();
    }

    /// Ends an operation with `event`.
    pub(super) fn answer(&mut self, event: Event<'_>) -> Outcome {
        self.emit(event);
        Ok(())
    }

    pub(super) fn context(&self) -> Context<'_> {
        context(self.module, self.state)
    }

    /// What happens from now on is no frame's doing.
    pub(super) fn blame_nothing(&mut self) {
        self.module.origin.opcode = None;
    }

    pub(super) fn report(&mut self, outcome: Outcome) {
        let Err(fault) = outcome else { return };
        let Origin { offset, opcode } = self.module.origin;
        let command = opcode.and_then(|opcode| self.module.dialect.command(opcode));
        self.board.report(Diagnostic {
            offset,
            opcode,
            command: command.map(|command| command.action.name),
            fault,
        });
    }
}

/// The reply to `event`, which may be added to and must be finished.
pub(super) fn start_reply<'a>(
    board: &'a mut dyn Board,
    module: &Module,
    state: &State,
    event: &Event<'_>,
) -> Reply<'a> {
    let mut reply = Reply::new(board, state.format);
    if !state.muted {
        (module.dialect.encode)(event, &context(module, state), &mut reply);
    }
    reply
}

fn context<'a>(module: &'a Module, state: &State) -> Context<'a> {
    Context {
        settings: &module.settings,
        screen: state.screen.size(),
        page: state.backdrop.page,
        leaf: state.controls.leaf,
        greeted: state.greeted,
        opcode: module.origin.opcode.unwrap_or_default(),
    }
}
