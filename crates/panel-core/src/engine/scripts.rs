//! Commands that are stored in tables: the strings and batches of `1A`, and the groups of `1C`.

use super::tables::{self, Action, GROUPS, STRINGS};
use super::{Engine, Outcome};
use crate::built;
use crate::{Event, Fault, Instant};

const ENTRY_BYTES: u32 = 128;
const BATCH_STEPS: u8 = 31;
const GROUP_SLOTS: u8 = 64;
const GROUP_COUNT: u8 = 16;

/// A place in a batch or a group, and when its turn comes.
#[derive(Clone, Copy)]
struct Cue {
    list: u16,
    step: u8,
    due: Instant,
}

pub(super) struct Scripts {
    batch: Option<Cue>,
    group: Option<Cue>,
}

impl Scripts {
    pub(super) const fn new() -> Self {
        Self { batch: None, group: None }
    }

    /// A module takes no touch or key until its batch has ended.
    pub(super) fn in_batch(&self) -> bool {
        self.batch.is_some()
    }

    pub(super) fn batch_due(&self) -> Option<Instant> {
        Some(self.batch?.due)
    }

    pub(super) fn group_due(&self) -> Option<Instant> {
        Some(self.group?.due)
    }
}

impl Engine<'_> {
    /// Does what a touch or key table asks for.
    pub(super) fn act(&mut self, action: Action) -> Outcome {
        built::require(built::STORED_COMMANDS)?;
        match action {
            Action::Nothing => Ok(()),
            Action::Code(code) => self.answer(Event::Area { code, pressed: false }),
            Action::String(entry) => {
                if !self.string(entry)? {
                    self.state.scripts.batch = Some(Cue { list: entry, step: 0, due: self.module.now });
                }
                Ok(())
            }
        }
    }

    /// Sends or runs an entry of `1A`, unless it is a batch. Returns whether it did.
    fn string(&mut self, entry: u16) -> Result<bool, Fault> {
        let mut buffer: [u8; ENTRY_BYTES as usize] = [0; _];
        let bytes = self.counted(STRINGS, entry.into(), 0, &mut buffer)?;
        match bytes {
            [] => return Ok(false),
            _ if self.input_mode().execute => self.run_stored(bytes),
            _ => self.emit(Event::Verbatim(bytes)),
        }
        Ok(true)
    }

    /// The bytes that follow the length byte at `skip` in an entry.
    fn counted<'b>(
        &mut self,
        table: u8,
        index: u32,
        skip: u32,
        buffer: &'b mut [u8],
    ) -> Result<&'b [u8], Fault> {
        tables::read(self.storage, table, index, ENTRY_BYTES, skip, &mut buffer[..1])?;
        let length: u32 = buffer[0].into();
        if length >= ENTRY_BYTES - skip {
            return Err(Fault::OutOfRange("the stored command's length", length));
        }
        let bytes = &mut buffer[..length as usize];
        tables::read(self.storage, table, index, ENTRY_BYTES, skip + 1, bytes)?;
        Ok(bytes)
    }

    pub(super) fn step_batch(&mut self) -> Outcome {
        let Some(Cue { list, step: first, due }) = self.state.scripts.batch.take() else { return Ok(()) };
        self.blame_nothing();
        for step in first..BATCH_STEPS {
            let mut pointer = [0; 4];
            let skip = 1 + 4 * u32::from(step);
            tables::read(self.storage, STRINGS, list.into(), ENTRY_BYTES, skip, &mut pointer[..1])?;
            if pointer[0] == 0 {
                break;
            }
            tables::read(self.storage, STRINGS, list.into(), ENTRY_BYTES, skip, &mut pointer)?;
            let [_, high, low, tenths] = pointer;
            let nested = Fault::Unsupported("a batch in table 1A cannot hold a batch; skipped that step");
            let done = self.string(u16::from_be_bytes([high, low]));
            self.report(done.and_then(|done| if done { Ok(()) } else { Err(nested) }));
            if tenths > 0 {
                let next = self.again(Some(due), 100 * u32::from(tenths));
                self.state.scripts.batch = next.map(|due| Cue { list, step: step + 1, due });
                break;
            }
        }
        Ok(())
    }

    pub(super) fn start_group(&mut self, group: Option<u8>) -> Outcome {
        built::require(built::GROUPS)?;
        if let Some(group @ GROUP_COUNT..) = group {
            return Err(Fault::OutOfRange("group", group.into()));
        }
        self.state.scripts.group =
            group.map(|group| Cue { list: group.into(), step: 0, due: self.module.now });
        Ok(())
    }

    /// Runs commands up to the next delay. Each group is begun at most once on the way, which bounds the work.
    pub(super) fn step_group(&mut self) -> Outcome {
        let mut begun = 0;
        let mut ran = false;
        self.blame_nothing();
        while let Some(cue) = self.state.scripts.group.take() {
            if cue.step == 0 && begun >> cue.list & 1 == 1 {
                let cause = if ran {
                    "the group in table 1C loops with no delay; stopped it"
                } else {
                    "the group in table 1C is empty"
                };
                return Err(Fault::Unsupported(cause));
            }
            begun |= u16::from(cue.step == 0) << cue.list;
            let index = u32::from(cue.list) * u32::from(GROUP_SLOTS) + u32::from(cue.step);
            let mut delay = [0];
            match tables::read(self.storage, GROUPS, index, ENTRY_BYTES, 0, &mut delay) {
                // A file need not be padded to whole groups.
                Err(Fault::NoEntry { .. }) if cue.step > 0 => {
                    self.state.scripts.group = Some(Cue { step: 0, ..cue });
                    continue;
                }
                read => read?,
            }
            let mut buffer: [u8; ENTRY_BYTES as usize] = [0; _];
            let command = match self.counted(GROUPS, index, 1, &mut buffer) {
                // So is erased flash an unused slot.
                Err(Fault::OutOfRange(_, 0xFF)) => &[],
                command => command?,
            };
            // The command may stop the group, or start another.
            self.state.scripts.group = Some(Cue { step: (cue.step + 1) % GROUP_SLOTS, ..cue });
            if !command.is_empty() {
                ran = true;
                self.run_stored(command);
                if let Some(due) = self.again(Some(cue.due), 8 * u32::from(delay[0])).filter(|_| delay != [0])
                {
                    self.state.scripts.group.iter_mut().for_each(|next| next.due = due);
                    break;
                }
            }
        }
        Ok(())
    }
}
