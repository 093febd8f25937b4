//! User flash and libraries.

use super::KEY;
use crate::Fault;
use crate::dialect::{Action, Region};
use crate::op::{Bank, MemoryOp};

/// The sequential area, and the random one.
pub(crate) const USER_FLASH: &[Region] =
    &[Region::in_blocks(0, 0x01DE_0000, 128 << 10), Region::rewritable(0x01DE_0000, 0x01DF_0000)];

pub(crate) static WRITE_FLASH: Action = Action::new("write user flash", "KEY address:4 bytes", |f, _| {
    f.guard(KEY)?;
    Ok(MemoryOp::Write(Bank::Flash, f.number("address", 4)?, f.rest("data")).into())
});

pub(crate) static READ_FLASH: Action = Action::new("read user flash", "address:4 length:2", |f, _| {
    Ok(MemoryOp::Read(Bank::Flash, f.number("address", 4)?, f.word("length")?).into())
});

pub(crate) static UPLOAD: Action = Action::new("upload a library", "F2 2F 5A A5 library", |f, _| {
    f.guard(&[0xF2, 0x2F, 0x5A, 0xA5])?;
    match f.code("library")? {
        library @ (0x00 | 0x19 | 0x3C..) => Err(Fault::OutOfRange("library", library.into())),
        library => Ok(MemoryOp::Upload(library).into()),
    }
});
