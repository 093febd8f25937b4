//! Commands that are defined in storage: calls, lists and the registers that choose them.

use crate::built;
use heapless::Vec;

use super::{Engine, Outcome};
use crate::dialect::Fields;
use crate::op::{Call, Commands, ControlOp, Op, Tag};
use crate::{Event, Fault, MAX_DEFINITION, StorageError};

/// How many lists may be running inside each other.
const MAX_LISTS: usize = 16;
/// How many commands one list may run, with all that it calls.
const MAX_COMMANDS: usize = 1024;
/// How deep definitions may reach for each other in any other way.
const MAX_DEPTH: u8 = 3;

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn call(&mut self, call: Call<'_>) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let key = call.tag.key();
        let mut buffer: [u8; MAX_DEFINITION] = [0; _];
        let mut load = || {
            let length = self.storage.length(key)? as usize;
            self.storage.read(key, 0, buffer.get_mut(..length).ok_or(StorageError::Damaged)?).map(|()| length)
        };
        let length = load().map_err(|error| Fault::Unreadable(key, error))?;
        let op = match (call.expand)(&mut Fields::new(&buffer[..length]), &call, &self.context()) {
            Err(Fault::TooShort) => return Err(Fault::Unreadable(key, StorageError::Short)),
            op => op?,
        };
        self.nested(|engine| engine.execute(op))
    }

    fn nested(&mut self, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.state.depth == 2 * MAX_DEPTH {
            return Err(Fault::Unsupported("definitions reach for each other too deeply; skipped this one"));
        }
        self.state.depth += 1;
        let outcome = run(self);
        self.state.depth -= 1;
        outcome
    }

    /// Runs a command that another one draws over. The host hears nothing of it.
    pub(super) fn run_beneath(&mut self, command: Option<Tag>) {
        if let Some(Tag { opcode, number }) = command.filter(|_| built::DEFINITIONS) {
            let muted = core::mem::replace(&mut self.state.muted, true);
            self.run_stored(&[opcode, number]);
            self.state.muted = muted;
        }
    }

    /// Runs the profile's list for power-up, if it is defined.
    pub(super) fn run_startup(&mut self) -> Outcome {
        let Some(list) = self
            .profile()
            .startup
            .filter(|list| built::DEFINITIONS && self.storage.length(list.key()).is_ok())
        else {
            return Ok(());
        };
        self.state.muted = true;
        let outcome = self.run_commands(Commands::after(list, 0));
        (self.state.muted, self.state.restarting) = (false, false);
        outcome.and_then(|()| self.answer(Event::Started))
    }

    pub(super) fn run_commands(&mut self, commands: Commands) -> Outcome {
        built::require(built::DEFINITIONS)?;
        self.length_of(commands.definition)?;
        let outer = self.module.origin.opcode;
        let outcome = self.nested(|engine| engine.run_lists(commands));
        self.module.origin.opcode = outer;
        outcome
    }

    /// Lists within lists take a place on a small stack, and none on the processor's.
    fn run_lists(&mut self, first: Commands) -> Outcome {
        // Each list with the command that started it.
        let mut running: Vec<(Commands, [u8; 2]), MAX_LISTS> = Vec::from_array([(first, [0; 2])]);
        let mut budget = MAX_COMMANDS;
        while let Some((list, _)) = running.last_mut() {
            let pair =
                (list.pairs.0 < list.pairs.1).then(|| self.pair(list.definition, list.pairs.0)).flatten();
            list.pairs.0 = list.pairs.0.saturating_add(1);
            let body = match pair {
                Some(Some(Tag { opcode, number })) => [opcode, number],
                Some(None) => continue,
                None => {
                    if let Some((_, body)) = running.pop().filter(|_| !running.is_empty()) {
                        self.conclude(&body, Ok(()), true);
                    }
                    continue;
                }
            };
            budget = budget
                .checked_sub(1)
                .ok_or(Fault::Unsupported("the list runs over 1,024 commands; stopped it"))?;
            self.module.origin.opcode = Some(body[0]);
            let outcome = match self.decode(&body, &mut Ok(())).and_then(|op| self.execute_or_enter(op)) {
                Ok(Some(inner)) if running.iter().any(|(list, _)| list.definition == inner.definition) => {
                    Err(Fault::BadValue("the list is already running; skipped it"))
                }
                Ok(Some(inner)) => match running.push((inner, body)) {
                    Ok(()) => continue,
                    Err(_) => Err(Fault::BadValue("lists nest over 16 deep; skipped this one")),
                },
                done => done.map(drop),
            };
            self.conclude(&body, outcome, true);
        }
        Ok(())
    }

    /// Carries `op` out, unless it is a list, which it returns.
    fn execute_or_enter(&mut self, op: Op<'_>) -> Result<Option<Commands>, Fault> {
        let commands = match op {
            Op::Control(ControlOp::Run(commands)) => commands,
            Op::Control(ControlOp::RunFromRegister(tag)) => self.commands_from_register(tag)?,
            op => return self.execute(op).map(|()| None),
        };
        self.length_of(commands.definition).map(|_| Some(commands))
    }

    fn length_of(&mut self, definition: Tag) -> Result<u32, Fault> {
        self.storage.length(definition.key()).map_err(|error| Fault::Unreadable(definition.key(), error))
    }

    /// A definition's pair of words as a command, if it reaches that far.
    pub(super) fn pair(&mut self, definition: Tag, index: u8) -> Option<Option<Tag>> {
        let mut words = [0; 4];
        self.storage.read(definition.key(), 4 * u32::from(index), &mut words).ok()?;
        Some(Tag::of(words[1], words[3]))
    }

    pub(super) fn register(&mut self, number: u8) -> Result<&mut u8, Fault> {
        self.ram(number.into(), 1).map(|bytes| &mut bytes[0])
    }

    pub(super) fn commands_from_register(&mut self, Tag { opcode, number }: Tag) -> Result<Commands, Fault> {
        Ok(Commands::after(Tag { opcode, number: *self.register(number)? }, 0))
    }
}
