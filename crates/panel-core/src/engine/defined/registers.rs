//! The 256 registers, which are the first bytes of the RAM.

use crate::op::{Commands, Tag};
use crate::{Fault, Io, Outcome};

pub(crate) struct Registers {
    pub(crate) selected: u8,
}

impl Registers {
    pub(crate) const fn new() -> Self {
        Self { selected: 0 }
    }

    pub(crate) fn read(io: &mut Io<'_>, number: u8) -> Result<u8, Fault> {
        io.ram(number.into(), 1).map(|bytes| bytes[0])
    }

    pub(crate) fn write(&self, io: &mut Io<'_>, value: u8) -> Outcome {
        io.ram(self.selected.into(), 1).map(|bytes| bytes[0] = value)
    }

    pub(crate) fn add(&self, io: &mut Io<'_>, amount: i8) -> Outcome {
        let sum = Self::read(io, self.selected)?.checked_add_signed(amount);
        self.write(io, sum.ok_or(Fault::BadValue("the register is at its limit"))?)
    }

    /// The list with the tag's opcode, and the number that is in the tag's register.
    pub(crate) fn commands(io: &mut Io<'_>, Tag { opcode, number }: Tag) -> Result<Commands, Fault> {
        Ok(Commands::after(Tag { opcode, number: Self::read(io, number)? }, 0))
    }
}
