//! Pictures that follow each other, or move, by themselves.

use crate::built;
use heapless::Vec;

use super::{Engine, Outcome, blit};
use crate::op::{Animation, Frames, Motion, Paste, Tag};
use crate::{Area, Direction, Fault, Instant, PictureId, Point, Size};

const SLOTS: usize = built::room(built::MANY_ANIMATIONS, 16, built::room(built::ANIMATIONS, 1, 0));
/// The picture numbers of all lists together: more than the longest frame that a module takes.
const NUMBERS: usize = built::room(built::LONG_ANIMATIONS, 128, 0);
const FULL: Fault = Fault::Unsupported("there is no room for so many animations or pictures");
/// How far a picture slides in at a step.
const SLIDE_PIXELS: u16 = 4;

/// Where an animation's pictures come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    List,
    OwnFrames,
    /// The numbers from that of the paste on.
    Range,
}

#[derive(Clone, Copy)]
struct Slot {
    tag: Tag,
    paste: Paste,
    source: Source,
    motion: Motion,
    count: u16,
    index: u16,
    /// How far the picture has moved.
    travel: u16,
    millis: u16,
    laps: Option<u8>,
    /// Whether the pictures have been gone through, and their faults told, once.
    seasoned: bool,
    due: Option<Instant>,
}

impl Slot {
    fn listed(&self) -> usize {
        if self.source == Source::List { self.count.into() } else { 0 }
    }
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

    pub(super) fn stop(&mut self, unwanted: &dyn Fn(Tag) -> bool) {
        self.remove(&|slot| unwanted(slot.tag));
    }

    pub(super) fn switch(&mut self, mask: u16, now: Instant) {
        for slot in &mut self.slots {
            let runs = mask.checked_shr(slot.tag.number.into()).is_some_and(|bits| bits & 1 == 1);
            slot.due = slot.due.or(Some(now)).filter(|_| runs);
        }
    }

    fn first_number(&self, slot: usize) -> usize {
        self.slots[..slot].iter().map(Slot::listed).sum()
    }

    /// How picture `index` of a slot is drawn when it stands still.
    fn picture(&self, slot: usize, index: u16) -> Paste {
        let Slot { mut paste, source, count, .. } = self.slots[slot];
        match source {
            Source::List => {
                paste.picture.number = self.numbers[self.first_number(slot) + usize::from(index % count)]
            }
            Source::Range => paste.picture.number += index % count,
            Source::OwnFrames => paste.frame = index % count,
        }
        paste
    }

    fn remove(&mut self, unwanted: &dyn Fn(&Slot) -> bool) {
        if !built::ANIMATIONS {
            return;
        }
        while let Some(index) = self.slots.iter().position(unwanted) {
            self.numbers.drain(self.first_number(index)..self.first_number(index + 1));
            self.slots.remove(index);
        }
    }
}

impl Engine<'_> {
    pub(super) fn animate(&mut self, animation: Animation<'_>) -> Outcome {
        let (starts, listed) = self.add_animation(animation)?;
        let shown = if starts { self.step_animation(self.state.animations.slots.len() - 1) } else { Ok(()) };
        self.state.animations.remove(&|slot| slot.laps == Some(0));
        listed.and(shown)
    }

    /// Returns whether the last slot is now one to start, and any fault in its list of pictures.
    #[inline(never)]
    fn add_animation(&mut self, animation: Animation<'_>) -> Result<(bool, Outcome), Fault> {
        built::require(built::ANIMATIONS)?;
        let Animation { tag, mut paste, frames, motion, millis, laps, by_place, paused, resumes } = animation;
        let animations = &mut self.state.animations;
        let reached =
            animations.slots.iter().find(|slot| resumes && slot.tag == tag).map_or(0, |slot| slot.index);
        animations.remove(&|slot| {
            slot.tag == tag || (by_place && slot.tag.opcode == tag.opcode && slot.paste.at == paste.at)
        });
        if animations.slots.is_full() {
            return Err(FULL);
        }
        let before = animations.numbers.len();
        let (source, count, outcome) = match frames {
            Frames::List(list) => {
                let listed = self.each(list, |engine, number| {
                    engine.state.animations.numbers.push(number).map_err(|_| FULL)
                });
                (Source::List, (self.state.animations.numbers.len() - before) as u16, listed)
            }
            Frames::Range(first, last) => {
                paste.picture.number = first;
                (Source::Range, last.saturating_sub(first).min(0x7FFF) + 1, Ok(()))
            }
            Frames::Own => (Source::OwnFrames, blit::header(self.storage, paste.picture)?.frames, Ok(())),
        };
        if count == 0 {
            return Ok((false, outcome));
        }
        let slot = Slot {
            tag,
            paste,
            source,
            motion,
            count,
            index: reached % count,
            travel: 0,
            millis,
            laps,
            seasoned: false,
            due: None,
        };
        let _ = self.state.animations.slots.push(slot);
        Ok((!paused, outcome))
    }

    pub(super) fn tick_animations(&mut self) -> Outcome {
        for index in 0..self.state.animations.slots.len() {
            let Slot { due, seasoned, .. } = self.state.animations.slots[index];
            if due.is_some_and(|due| due <= self.module.now) {
                let shown = self.step_animation(index);
                self.report(if seasoned { Ok(()) } else { shown });
            }
        }
        self.state.animations.remove(&|slot| slot.laps == Some(0));
        Ok(())
    }

    fn step_animation(&mut self, number: usize) -> Outcome {
        let mut slot = self.state.animations.slots[number];
        let [current, next] = [0, 1].map(|ahead| self.state.animations.picture(number, slot.index + ahead));
        // How far it has still to go before the next picture's turn.
        let remaining = match slot.motion {
            Motion::Still => self.paste(current).map(|_| 0),
            Motion::SlideIn(way) => self.extent(current.picture, way).and_then(|(size, extent)| {
                slot.travel = slot.travel.saturating_add(SLIDE_PIXELS).min(extent);
                self.paste_moved(current, size, way, i32::from(slot.travel) - i32::from(extent))
                    .map(|()| extent - slot.travel)
            }),
            Motion::Roll(way) => self.extent(current.picture, way).and_then(|(size, extent)| {
                let travel: i32 = slot.travel.into();
                slot.travel += 1;
                self.paste_moved(current, size, way, travel)?;
                self.paste_moved(next, size, way, travel - i32::from(extent))
                    .map(|()| extent.saturating_sub(slot.travel))
            }),
        };
        if matches!((slot.motion, remaining), (Motion::SlideIn(_), Ok(0))) && self.fills_screen(current) {
            self.state.backdrop.picture = Some(current.picture);
        }
        if remaining.unwrap_or(0) == 0 {
            (slot.index, slot.travel) = ((slot.index + 1) % slot.count, 0);
            if slot.index == 0 {
                (slot.laps, slot.seasoned) = (slot.laps.map(|laps| laps.saturating_sub(1)), true);
            }
        }
        slot.due = self.again(slot.due, slot.millis.into());
        self.state.animations.slots[number] = slot;
        remaining.map(drop)
    }

    fn fills_screen(&mut self, paste: Paste) -> bool {
        let screen = self.state.screen;
        paste.at == Point::zero()
            && blit::header(self.storage, paste.picture)
                .is_ok_and(|header| Area::of(header.size()).intersection(screen) == screen)
    }

    /// A picture's size, and how far it reaches along `way`.
    fn extent(&mut self, picture: PictureId, way: Direction) -> Result<(Size, u16), Fault> {
        built::require(built::DEFINITIONS)?;
        let size = blit::header(self.storage, picture)?.size();
        Ok((size, way.extent(Area::of(size)) as u16))
    }

    /// Draws what shows of a picture in a window of `size`, once it has moved `distance` from its place.
    #[inline(never)]
    fn paste_moved(&mut self, paste: Paste, size: Size, way: Direction, distance: i32) -> Outcome {
        let offset = way.offset(distance);
        let whole = Area::of(blit::header(self.storage, paste.picture)?.size());
        let source = Area::of(size).moved(-offset).intersection(whole);
        if source.is_empty() {
            return Ok(());
        }
        self.paste(Paste { source: Some(source), at: paste.at + offset + source.corner(), ..paste }).map(drop)
    }
}
