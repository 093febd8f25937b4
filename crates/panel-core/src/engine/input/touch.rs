//! A finger, from coming down to lifting.

use crate::engine::Module;
use crate::engine::stored::TouchArea;
use crate::time::Timer;
use crate::{Event, Io, Outcome, Point};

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
}

pub(crate) struct Finger {
    pub(super) enabled: bool,
    pub(super) owner: Option<Owner>,
    first: Point,
    pub(super) last: Point,
    pub(crate) timer: Timer,
}

impl Finger {
    pub(crate) const fn new(enabled: bool) -> Self {
        Self { enabled, owner: None, first: Point::zero(), last: Point::zero(), timer: Timer::OFF }
    }

    pub(crate) fn switch(&mut self, on: bool) {
        self.enabled = on;
        if !on {
            self.timer = Timer::OFF;
            // Whatever looks pressed keeps the finger, so that it is let go when the finger lifts.
            self.owner.take_if(|owner| matches!(owner, Owner::Host { widget: false }));
        }
    }

    pub(super) fn press(&mut self, at: Point) {
        *self = Self { owner: Some(Owner::Nobody), first: at, last: at, ..Self::new(true) };
    }

    /// Returns where it came down, and where it was last.
    pub(super) fn lift(&mut self) -> (Point, Point) {
        self.owner = None;
        self.timer = Timer::OFF;
        (self.first, self.last)
    }

    /// A new page has covered the pressed picture, so there is nothing to restore.
    pub(crate) fn forget_pressed_picture(&mut self) {
        if let Some(Owner::Area(area)) = &mut self.owner {
            area.pressed_picture = None;
        }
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
        self.timer = self.timer.repeated(io.now(), REPEAT_MILLIS).only_if(mode.repeat && event.is_some());
        event.map_or(Ok(()), |event| module.answer(io, event))
    }
}
