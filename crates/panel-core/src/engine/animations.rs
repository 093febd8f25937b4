//! Pictures that follow each other by themselves.

use heapless::Vec;

use super::{Engine, Outcome};
use crate::op::{Animation, Frames, Paste};
use crate::{Fault, Instant};

const SLOTS: usize = 16;
/// The picture numbers of all lists together: more than the longest frame that a module takes.
const NUMBERS: usize = 128;
const FULL: Fault = Fault::Unsupported("there is no room for so many animations or pictures");

#[derive(Clone, Copy)]
struct Slot {
    tag: u16,
    paste: Paste,
    count: u16,
    index: u16,
    millis: u16,
    laps: Option<u8>,
    /// Whether the pictures have been gone through, and their faults told, once.
    seasoned: bool,
    due: Option<Instant>,
}

pub(super) struct Animations {
    slots: Vec<Slot, SLOTS>,
    /// Each slot's numbers, in the order of the slots.
    numbers: Vec<u16, NUMBERS>,
}

impl Animations {
    pub(super) const fn new() -> Self {
        Self { slots: Vec::new(), numbers: Vec::new() }
    }

    pub(super) fn due(&self) -> Option<Instant> {
        self.slots.iter().filter_map(|slot| slot.due).min()
    }

    fn first_number(&self, slot: usize) -> usize {
        self.slots[..slot].iter().map(|slot| usize::from(slot.count)).sum()
    }

    fn remove(&mut self, unwanted: impl Fn(&Slot) -> bool) {
        while let Some(index) = self.slots.iter().position(&unwanted) {
            self.numbers.drain(self.first_number(index)..self.first_number(index + 1));
            self.slots.remove(index);
        }
    }
}

impl Engine<'_> {
    pub(super) fn animate(
        &mut self,
        Animation { tag, paste, frames, millis, laps }: Animation<'_>,
    ) -> Outcome {
        let animations: &mut Animations = &mut self.state.animations;
        animations.remove(|slot| slot.tag == tag);
        if animations.slots.is_full() {
            return Err(FULL);
        }
        let Frames::List(list) = frames;
        let before: usize = animations.numbers.len();
        let listed: Outcome =
            self.each(list, |engine, number| engine.state.animations.numbers.push(number).map_err(|_| FULL));
        let count: u16 = (self.state.animations.numbers.len() - before) as u16;
        if count > 0 {
            let due: Option<Instant> = Some(self.module.now);
            let _ = self.state.animations.slots.push(Slot {
                tag,
                paste,
                count,
                index: 0,
                millis,
                laps,
                seasoned: false,
                due,
            });
        }
        listed
    }

    pub(super) fn tick_animations(&mut self) -> Outcome {
        for index in 0..self.state.animations.slots.len() {
            let mut slot: Slot = self.state.animations.slots[index];
            if slot.due.is_none_or(|due| due > self.module.now) {
                continue;
            }
            let animations: &Animations = &self.state.animations;
            slot.paste.picture.number =
                animations.numbers[animations.first_number(index) + usize::from(slot.index)];
            let shown: Outcome = self.paste(slot.paste).map(drop);
            self.report(shown.or_else(|fault| if slot.seasoned { Ok(()) } else { Err(fault) }));

            slot.index = (slot.index + 1) % slot.count;
            if slot.index == 0 {
                (slot.laps, slot.seasoned) = (slot.laps.map(|laps| laps.saturating_sub(1)), true);
            }
            slot.due = self.again(slot.due, slot.millis.into());
            self.state.animations.slots[index] = slot;
        }
        self.state.animations.remove(|slot| slot.laps == Some(0));
        Ok(())
    }
}
