//! Reads compiled code back into statements.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::header::Header;
use super::vocabulary::Vocabulary;
use super::{RECORD, block};
use crate::failure::{self, Failure};
use crate::file::FileError;
use crate::file::source::{Allowance, Fields, Result};
use crate::model::{Attribute, Name, Project};
use crate::script::{
    Action, Instruction, Operand, Origin, Parser, Place, Script, Slot, Statement, System, Tokens,
};

const CORRUPT: FileError = FileError::Corrupt("code");
/// The offset that stands for the end of an event.
const END: usize = usize::MAX;
/// What the compiler adds to a component's id when it calls `ref` by itself.
const REF_BIAS: i32 = 65535;

pub(super) struct Decompiler<'a> {
    code: &'a [u8],
    records: &'a [u8],
    vocabulary: Vocabulary,
    /// The rows of the variables of `Program.s`.
    variables: &'a [u8],
    slots: BTreeMap<u32, Slot>,
    /// How many components each page has.
    sizes: Vec<usize>,
}

impl<'a> Decompiler<'a> {
    pub(super) fn new(
        header: &Header,
        code: &'a [u8],
        variables: &'a [u8],
        slots: Vec<(u32, Slot)>,
        project: &Project,
    ) -> Self {
        Self {
            code,
            records: code.get(header.records..).unwrap_or_default(),
            vocabulary: Vocabulary::new(header.version, header.hardware.series, header.is_tjc),
            variables,
            slots: slots.into_iter().collect(),
            sizes: project.pages.iter().map(|page| page.0.len()).collect(),
        }
    }

    /// The event whose code starts at `start`, with all that it may jump to.
    pub(super) fn script(&self, start: usize, allowance: &mut Allowance) -> Result<Script> {
        let mut actions = Vec::new();
        // From an offset in the code to the first statement at or after it.
        let mut indices = BTreeMap::from([(END, END)]);
        let mut unread = vec![start];
        while let Some(mut at) = unread.pop() {
            if indices.contains_key(&at) {
                continue;
            }
            while !indices.contains_key(&at) {
                indices.insert(at, actions.len());
                let bytes = block(self.code, at).ok_or(CORRUPT)?;
                allowance.take(4 + bytes.len() as u64)?;
                at = if bytes.is_empty() { END } else { at + 4 + bytes.len() };
                if let Some(action) = self.action(bytes, &mut at)? {
                    if let Action::Jump(target) | Action::Unless(_, target) = action {
                        unread.push(target);
                    }
                    actions.push(action);
                }
            }
            actions.push(Action::Jump(at));
        }
        // Falling off the end does the same, and leaves an event with no code empty.
        actions.pop_if(|last| matches!(last, Action::Jump(END)));
        for action in &mut actions {
            if let Action::Jump(target) | Action::Unless(_, target) = action {
                *target = indices[target];
            }
        }
        Ok(Script(
            (1..).zip(actions).map(|(line, action)| Statement { line, source: [].into(), action }).collect(),
        ))
    }

    /// What a block does, if anything. Its jumps go to offsets. `next` is where to read on.
    fn action(&self, bytes: &[u8], next: &mut usize) -> Result<Option<Action>> {
        let parser = |text| Parser::new(text, Origin::Compiled(self));
        let number =
            |text| parser(text).arguments().ok().and_then(|list| list.first()?.constant()).ok_or(CORRUPT);
        let after = |distance: i32| next.checked_add_signed(distance as isize).ok_or(CORRUPT);
        let (name, arguments) = match bytes {
            [] | [b'S', b' ', ..] => return Ok(None),
            b"E" => return Ok(Some(Action::Jump(END))),
            [b'T', b' ', distance @ ..] => return Ok(Some(Action::Jump(after(number(distance)?)?))),
            [b'L', b' ', offset @ ..] => {
                return Ok(Some(Action::Jump(number(offset)?.cast_unsigned() as usize)));
            }
            &[9, index, width, ref arguments @ ..] => (self.vocabulary.instruction(width, index), arguments),
            _ => return Ok(Some(parser(bytes).statement())),
        };
        Ok(Some(match name.ok_or(CORRUPT)? {
            "i" => match parser(arguments).branch() {
                Ok((condition, distance)) => Action::Unless(condition, after(distance)?),
                Err(failure) => Action::Invalid(failure),
            },
            // Loading a page arms its timers. The block that follows is the timer's own.
            "timerset" => {
                *next += 4 + block(self.code, *next).ok_or(CORRUPT)?.len();
                return Ok(None);
            }
            "init" | "setbrush" | "strsize" => return Ok(None),
            name => match Instruction::named(name.as_bytes()) {
                Some(instruction) => without_bias(parser(arguments).call(instruction)),
                None => Action::Invalid(Failure::NoInstruction),
            },
        }))
    }

    /// An attribute that has no slot has no effect here, and scripts may still write it.
    fn unlisted(&self, number: u32) -> Option<Slot> {
        let record = self.records.part((number as usize).checked_mul(RECORD)?, RECORD)?;
        let (page, id) = (usize::from(record.u8(16)), usize::from(record.u8(17)));
        (id < *self.sizes.get(page)?).then_some(Slot { page, id, attribute: Attribute::Unlisted })
    }
}

fn without_bias(mut action: Action) -> Action {
    if let Action::Call(Instruction::Ref, arguments) = &mut action {
        arguments[0].rest.pop_if(|(_, operand)| matches!(operand, Operand::Number(REF_BIAS)));
    }
    action
}

impl Tokens for Decompiler<'_> {
    fn operand(&self, token: [u8; 5]) -> failure::Result<Operand> {
        let number = token.u32(1);
        let place = match token[0] {
            1 => self.slots.get(&number).copied().or_else(|| self.unlisted(number)).map(Place::Resolved),
            3 => return Ok(Operand::Number(number.cast_signed())),
            4 => (self.vocabulary.variable(token[1], token[2]).map(str::as_bytes))
                .map(|name| Place::Word(Name::new(name), System::named(name))),
            5 => (self.variables.chunks_exact(12).find(|row| row.u32(4) == number))
                .map(|row| Place::Word(Name { variable: row.u32(0), component: 0 }, None)),
            _ => None,
        };
        place.map(Operand::Place).ok_or(Failure::NoVariable)
    }
}
