//! The language, parsed: one form for the line, a `.HMI`'s source and a `.tft`'s code.
//!
//! Names are looked up when a statement runs, since `b[n]` and the current page decide what they mean.

mod blocks;
mod parser;
mod words;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub(crate) use parser::{Origin, Parser, Tokens};
pub(crate) use words::{Instruction, System};

use crate::failure::Failure;
use crate::model::{Attribute, Name};

/// An event's statements, with its blocks turned into jumps.
#[derive(Debug, Default)]
pub(crate) struct Script(pub(crate) Vec<Statement>);

#[derive(Debug)]
pub(crate) struct Statement {
    /// Its line, or its place in compiled code, from 1.
    pub(crate) line: u32,
    /// Empty in compiled code.
    pub(crate) source: Box<[u8]>,
    pub(crate) action: Action,
}

#[derive(Debug)]
pub(crate) enum Action {
    /// `a+=x` is held as `a=a+x`.
    Assign(Place, Expression),
    Call(Instruction, Vec<Expression>),
    /// Goes to that statement if the condition is false.
    Unless(Condition, usize),
    /// Goes to that statement. Past the last one, the script ends.
    Jump(usize),
    /// What did not parse, and fails each time that it is reached.
    Invalid(Failure),
}

/// Operands and operators, worked from left to right.
#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub(crate) first: Operand,
    pub(crate) rest: Vec<(Operator, Operand)>,
}

impl Expression {
    pub(crate) fn of(first: Operand) -> Self {
        Self { first, rest: Vec::new() }
    }

    pub(crate) fn operands(&self) -> impl Iterator<Item = &Operand> {
        [&self.first].into_iter().chain(self.rest.iter().map(|(_, operand)| operand))
    }

    /// The place that it consists of.
    pub(crate) fn place(&self) -> Option<&Place> {
        match &self.first {
            Operand::Place(place) if self.rest.is_empty() => Some(place),
            _ => None,
        }
    }

    /// The number that it consists of.
    pub(crate) fn constant(&self) -> Option<i32> {
        match self.first {
            Operand::Number(number) if self.rest.is_empty() => Some(number),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Number(i32),
    Text(Vec<u8>),
    Place(Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    /// A bare name: a variable, or to some instructions a page or a component.
    Word(Name, Option<System>),
    /// `u[i]`.
    Input(Box<Expression>),
    Attribute {
        page: Option<Selector>,
        component: Selector,
        attribute: Attribute,
    },
    /// An attribute that the vendor's compiler has found.
    Resolved(Slot),
}

/// Names a page or a component.
#[derive(Clone, Debug)]
pub(crate) enum Selector {
    Name(Name),
    Number(Box<Expression>),
}

/// One attribute of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot {
    pub(crate) page: usize,
    pub(crate) id: usize,
    pub(crate) attribute: Attribute,
}

/// Comparisons, joined from left to right.
#[derive(Debug)]
pub(crate) struct Condition(pub(crate) Vec<Comparison>);

#[derive(Debug)]
pub(crate) struct Comparison {
    /// Whether `||` comes before it. Otherwise that is `&&`, or it is the first.
    pub(crate) after_or: bool,
    pub(crate) left: Expression,
    /// Whether it holds when the left is less, equal and greater.
    pub(crate) holds: [bool; 3],
    pub(crate) right: Expression,
}
