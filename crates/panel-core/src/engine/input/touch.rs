//! A finger, from coming down to lifting.

use crate::engine::Module;
use crate::engine::stored::{self, TouchArea};
use crate::op::Paste;
use crate::time::Timer;
use crate::{Event, Io, Outcome, Point, built};

const REPEAT_MILLIS: u32 = 100;

/// What takes a touch. That is decided when the finger comes down.
#[derive(Clone, Copy)]
pub(super) enum Owner {
    /// It only woke the light, or hit nothing.
    Nobody,
    Modal,
    /// The host is told its position, and a widget may follow it too.
    Host {
        widget: bool,
    },
    Widget,
    Controls,
    Area(TouchArea),
    /// An area whose page has gone. The host has been told of its press, so it is told of its release.
    Abandoned(u16),
}

pub(crate) struct Finger {
    pub(super) enabled: bool,
    pub(super) owner: Option<Owner>,
    pub(super) first: Point,
    pub(super) last: Point,
    pub(crate) timer: Timer,
}

impl Finger {
    pub(crate) const fn new(enabled: bool) -> Self {
        Self { enabled, owner: None, first: Point::zero(), last: Point::zero(), timer: Timer::OFF }
    }

    pub(crate) fn is_down(&self) -> bool {
        self.owner.is_some()
    }

    /// What shows above the picture while a table's area is held.
    pub(crate) fn pressed_look(&self) -> Option<Paste> {
        if let Some(Owner::Area(area)) = &self.owner { area.pressed_look() } else { None }
    }

    /// Changes what has the finger, and the pressed look with it.
    pub(super) fn hand_over(&mut self, io: &mut Io<'_>, owner: Option<Owner>) -> Outcome {
        let old = self.pressed_look();
        self.owner = owner;
        if !built::STORED_COMMANDS {
            return Ok(());
        }
        let mut areas = [old, self.pressed_look()].into_iter().filter_map(|look| look?.source);
        areas.try_for_each(|area| io.refresh_overlay(area))
    }

    pub(super) fn press(&mut self, at: Point) {
        *self = Self { owner: Some(Owner::Nobody), first: at, last: at, ..Self::new(true) };
    }

    pub(super) fn lift(&mut self, io: &mut Io<'_>) -> Outcome {
        self.timer = Timer::OFF;
        self.hand_over(io, None)
    }

    /// Keeps a held area only if the page that has just been shown has the same button under the finger.
    pub(crate) fn show_page(&mut self, io: &mut Io<'_>, module: &Module) -> Outcome {
        let Some(Owner::Area(held)) = self.owner.filter(|_| built::STORED_COMMANDS) else { return Ok(()) };
        let same = stored::touch_area(io, self.first).ok().flatten().filter(|area| area.acts_like(&held));
        let reported = held.response.code().filter(|_| module.input_mode().area_press);
        let owner = same.map(Owner::Area).or(reported.map(Owner::Abandoned));
        self.hand_over(io, Some(owner.unwrap_or(Owner::Nobody)))
    }

    /// Tells the host that the finger is down, and waits to tell it again.
    pub(crate) fn report(&mut self, io: &mut Io<'_>, module: &Module) -> Outcome {
        let mode = module.input_mode();
        let event = match self.owner {
            Some(Owner::Host { .. }) if mode.press => {
                Some(Event::Touch { at: if mode.follow { self.last } else { self.first }, pressed: true })
            }
            Some(Owner::Area(area)) if mode.area_press => {
                area.response.code().map(|code| Event::Area { code, pressed: true })
            }
            _ => None,
        };
        let repeats = mode.repeat && (mode.area_repeat || !matches!(self.owner, Some(Owner::Area(_))));
        self.timer = self.timer.repeated(io.now(), REPEAT_MILLIS).only_if(repeats && event.is_some());
        event.map_or(Ok(()), |event| module.answer(io, event))
    }
}
