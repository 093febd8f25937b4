//! The engine's two ends: frames in through the dialect's table, events out through its encoder.

use super::{Engine, Module, Outcome, State};
use crate::dialect::{Command, Context, Fields, Reply};
use crate::op::Op;
use crate::wire::{Cut, Deframer};
use crate::{Board, Diagnostic, Event, Fault, Note};

/// The frame that faults are blamed on.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    offset: u64,
    opcode: Option<u8>,
}

impl Origin {
    pub(super) const NONE: Self = Self { offset: 0, opcode: None };
}

impl Engine<'_> {
    /// Takes bytes from the front of `input` up to the end of the first frame.
    pub(crate) fn receive(&mut self, wire: &mut Deframer, input: &mut &[u8]) {
        if self.upload(input) {
            wire.pass(core::mem::take(input).len());
        } else if let Some(cut) = wire.next(input, self.state.format) {
            self.take(cut);
        }
    }

    pub(crate) fn flush(&mut self, wire: &mut Deframer) {
        self.abandon_upload();
        if let Some(cut) = wire.flush() {
            self.take(cut);
        }
    }

    fn take(&mut self, Cut { offset, body, fault }: Cut<'_>) {
        self.module.origin = Origin { offset, opcode: body.first().copied() };
        if let Some(fault) = fault {
            return self.report(Err(fault));
        }
        self.board.observe(Note::Frame { offset, body });
        let outcome: Outcome = self.decode(body).and_then(|(op, leftover)| {
            self.board.observe(Note::Understood);
            let limit: u16 = self.profile().max_data;
            if body.len() > 1 + usize::from(limit) {
                self.report(Err(Fault::OverModuleLimit(limit)));
            }
            self.dismiss().and(self.execute(op)).and(leftover)
        });
        self.report(outcome);
    }

    /// Runs a command from a table, which may have a header and a tail.
    pub(super) fn run_stored(&mut self, bytes: &[u8]) {
        let body: &[u8] = self.state.format.strip(bytes);
        let outer: Option<u8> = core::mem::replace(&mut self.module.origin.opcode, body.first().copied());
        let outcome: Outcome = self.decode(body).and_then(|(op, leftover)| self.execute(op).and(leftover));
        self.report(outcome);
        self.module.origin.opcode = outer;
    }

    /// The operation that an opcode and its data stand for, and whether that used all the data.
    fn decode<'b>(&mut self, body: &'b [u8]) -> Result<(Op<'b>, Outcome), Fault> {
        let (&opcode, data): (&u8, &[u8]) = body.split_first().ok_or(Fault::TooShort)?;
        let command: &Command = self.module.dialect.command(opcode).ok_or(Fault::UnknownOpcode)?;
        let mut fields: Fields<'b> = Fields::new(data);
        let op: Op<'b> = (command.action.decode)(&mut fields, &self.context())?;
        Ok((op, if fields.is_empty() { Ok(()) } else { Err(Fault::Leftover(fields.len() as u16)) }))
    }

    /// Sends whatever the dialect makes of `event`.
    pub(super) fn emit(&mut self, event: Event<'_>) {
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
        let Origin { offset, opcode }: Origin = self.module.origin;
        let command: Option<&Command> = opcode.and_then(|opcode| self.module.dialect.command(opcode));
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
    let mut reply: Reply<'a> = Reply::new(board, state.format);
    (module.dialect.encode)(event, &context(module, state), &mut reply);
    reply
}

fn context<'a>(module: &'a Module, state: &State) -> Context<'a> {
    Context {
        settings: &module.settings,
        screen: state.screen.size(),
        page: state.backdrop.page,
        greeted: state.greeted,
        opcode: module.origin.opcode.unwrap_or_default(),
    }
}
