//! The controls that the host has switched off or replaced, through system variable 00B0.

use heapless::Vec;
use panel_core::{Fault, Io};

use crate::Dgus;
use crate::files::{Control, Record, TouchFile};
use crate::memory::{self, Bits};
use crate::system::Outcome;

/// Where the host finds and leaves a record.
const RECORD: u32 = 0xB4;
/// Records start at multiples of this, in a file of at most 256 KiB.
const BLOCK: u32 = 16;
const MOST_REPLACED: usize = 32;

pub(crate) struct Overrides {
    off: Bits<{ (256 << 10) / BLOCK as usize / 8 }>,
    replaced: Vec<Control, MOST_REPLACED>,
}

impl Overrides {
    pub(super) const fn new() -> Self {
        Self { off: Bits::EMPTY, replaced: Vec::new() }
    }

    pub(crate) fn clear(&mut self) {
        self.off.clear();
        self.replaced.clear();
    }

    fn current(&self, control: Control) -> Control {
        self.replaced.iter().copied().find(|other| other.offset() == control.offset()).unwrap_or(control)
    }

    /// What a record of the file is now, unless it is off.
    pub(super) fn apply(&self, control: Control) -> Option<Control> {
        (!self.off.contains(control.offset() / BLOCK)).then(|| self.current(control))
    }
}

impl Dgus {
    /// Takes a flag, a page, the index of a record on it, that record's type, and a mode.
    pub(crate) fn change_control(&mut self, io: &mut Io<'_>, arguments: &[u8]) -> Outcome {
        let mut file = TouchFile::open(io.storage());
        let control =
            core::iter::from_fn(|| file.next_of(io.storage(), arguments.word(2))).nth(arguments[4].into());
        // Real hosts name records that their screens lack, and the real module passes over that.
        let is_named = |control: &Control| control.kind().is_none_or(|kind| kind == arguments[5] & 0x7F);
        let Some(control) = control.filter(is_named) else { return Ok(()) };
        let overrides = &mut self.input.overrides;
        match arguments.word(6) {
            mode @ (0 | 1) => overrides.off.set(control.offset() / BLOCK, mode == 0),
            2 => self.variables.write(io, RECORD, &overrides.current(control).bytes),
            3 => {
                let mut new = control;
                new.bytes = memory::array(io, RECORD);
                overrides.replaced.retain(|other| other.offset() != control.offset());
                overrides
                    .replaced
                    .push(new)
                    .or(Err(Fault::Unsupported("at most 32 touch controls can be replaced")))?;
            }
            mode => return Err(Fault::OutOfRange("mode", mode.into())),
        }
        Ok(())
    }
}
