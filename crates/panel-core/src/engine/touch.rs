//! A finger, from coming down to lifting.

use super::tables::{self, TouchArea};
use super::{Engine, Outcome};
use crate::built;
use crate::dialect::{Click, InputMode};
use crate::op::{InputOp, Paste};
use crate::{Area, Event, Instant, PictureId, Point, Touch};

const REPEAT_MILLIS: u32 = 100;
const CLICK_MILLIS: u16 = 30;

/// Who has the finger. That is settled when it comes down.
#[derive(Clone, Copy)]
enum Owner {
    /// Nobody: it only woke the light, or hit nothing.
    Nobody,
    Modal,
    /// The host hears of its position, and a widget may follow it too.
    Host {
        widget: bool,
    },
    Widget,
    Controls,
    Area(TouchArea),
}

pub(super) struct Finger {
    pub(super) enabled: bool,
    owner: Option<Owner>,
    first: Point,
    last: Point,
    pub(super) repeats: Option<Instant>,
}

impl Finger {
    pub(super) const fn new(enabled: bool) -> Self {
        Self { enabled, owner: None, first: Point::zero(), last: Point::zero(), repeats: None }
    }

    /// The pressed look went with the old page.
    pub(super) fn forget_look(&mut self) {
        if let Some(Owner::Area(area)) = &mut self.owner {
            area.look = None;
        }
    }
}

impl Engine<'_> {
    pub(super) fn input_mode(&self) -> InputMode {
        (self.profile().input)(&self.module.settings)
    }

    pub(super) fn input(&mut self, op: InputOp) -> Outcome {
        built::require(built::TOUCH)?;
        match op {
            InputOp::Touch(on) => self.switch_touch(on),
            InputOp::Switch { touch, keys, minutes } => {
                self.state.calendar.report_minutes = minutes;
                self.state.keypad.switch(keys);
                self.switch_touch(touch).and(self.watch_calendar())
            }
            InputOp::Calibrate => self.start_calibration(),
            InputOp::Test => self.start_touch_test(),
            InputOp::ShowSettings => self.show_settings(),
        }
    }

    fn switch_touch(&mut self, on: bool) -> Outcome {
        self.state.finger.enabled = on;
        match self.state.finger.owner.filter(|_| !on) {
            Some(Owner::Host { widget: false }) => self.state.finger = Finger::new(false),
            // Whatever looks pressed is still let go when the finger lifts.
            Some(_) => self.state.finger.repeats = None,
            None => {}
        }
        Ok(())
    }

    #[inline(never)]
    pub(crate) fn touch(&mut self, touch: Touch) {
        if !built::TOUCH {
            return;
        }
        self.blame_nothing();
        let outcome = match (touch, self.state.finger.owner) {
            _ if self.state.upload.is_some() && touch != Touch::Release => Ok(()),
            (Touch::Press(at), None) if self.state.finger.enabled => self.press(at),
            (Touch::Press(at) | Touch::Move(at), Some(owner)) => self.slide(owner, at),
            (Touch::Release, Some(owner)) => self.release(owner),
            (_, None) => Ok(()),
        };
        self.report(outcome);
        self.restart_if_asked();
    }

    pub(super) fn click(&mut self, in_area: bool) {
        let InputMode { click, areas, .. } = self.input_mode();
        if click == Click::Always || (click == Click::InAreas && (in_area || !areas)) {
            self.beep(CLICK_MILLIS, 1);
        }
    }

    /// The host's pixel for a point of the touch screen.
    pub(super) fn locate(&self, raw: Point) -> Point {
        let screen = self.state.screen;
        let seen = self.module.correction.apply(raw);
        let inside = seen.component_min(Point::new(screen.right, screen.bottom)).component_max(Point::zero());
        self.state.view.mirror(Area::pixel(inside), screen).corner()
    }

    fn press(&mut self, raw: Point) -> Outcome {
        let at = self.locate(raw);
        let mode = self.input_mode();
        self.state.finger = Finger { owner: Some(Owner::Nobody), first: at, last: at, ..Finger::new(true) };
        if self.wake() || self.state.scripts.in_batch() {
            return Ok(());
        } else if self.state.modal.is_open() {
            self.state.finger.owner = Some(Owner::Modal);
            self.click(true);
            return self.modal_press(raw);
        } else if built::DEFINITIONS && !self.state.controls.is_empty() {
            self.state.finger.owner = Some(Owner::Controls);
            return self.control_press(at);
        }
        let widget = self.widget_press(at, mode.areas);
        // A widget that met a fault has taken the touch all the same.
        let owner = match (mode.areas, widget.unwrap_or(true)) {
            (false, widget) => Owner::Host { widget },
            (true, true) => Owner::Widget,
            (true, false) => tables::touch_area(self.storage, self.state.backdrop.page, at)?
                .map_or(Owner::Nobody, Owner::Area),
        };
        self.state.finger.owner = Some(owner);
        self.click(!matches!(owner, Owner::Nobody));
        self.repeat_touch()?;
        match owner {
            Owner::Area(TouchArea { area, look: Some(look), .. }) => {
                self.paste(Paste::cut(PictureId::main(look), area, area.corner())).map(drop)
            }
            _ => widget.map(drop),
        }
    }

    pub(super) fn repeat_touch(&mut self) -> Outcome {
        let Finger { owner, first, last, repeats, .. } = &self.state.finger;
        let mode = self.input_mode();
        let event = match *owner {
            Some(Owner::Host { .. }) if mode.press => {
                Some(Event::Touch { at: if mode.follow { *last } else { *first }, pressed: true })
            }
            Some(Owner::Area(area)) if mode.area_press => {
                area.action.code().map(|code| Event::Area { code, pressed: true })
            }
            _ => None,
        };
        self.state.finger.repeats =
            self.again(*repeats, REPEAT_MILLIS).filter(|_| mode.repeat && event.is_some());
        event.map_or(Ok(()), |event| self.answer(event))
    }

    fn slide(&mut self, owner: Owner, raw: Point) -> Outcome {
        let at = self.locate(raw);
        self.state.finger.last = at;
        match owner {
            Owner::Widget | Owner::Host { widget: true } => self.widget_move(at),
            Owner::Controls => self.control_move(at),
            Owner::Modal => self.modal_move(at),
            _ => Ok(()),
        }
    }

    fn release(&mut self, owner: Owner) -> Outcome {
        let first = self.state.finger.first;
        let at = self.state.finger.last;
        self.state.finger = Finger::new(self.state.finger.enabled);
        self.rouse();
        match owner {
            Owner::Nobody => Ok(()),
            Owner::Controls => self.control_release(first, at),
            Owner::Modal => self.modal_release(),
            Owner::Widget => self.widget_release(at),
            Owner::Host { widget } => {
                if self.input_mode().release {
                    self.emit(Event::Touch { at, pressed: false });
                }
                if widget { self.widget_release(at) } else { Ok(()) }
            }
            Owner::Area(TouchArea { area, look, next, action }) => {
                let restored = look.map_or(Ok(()), |_| self.restore(area));
                let shown = next.map_or(Ok(()), |page| self.show_page(page));
                self.report(restored.and(shown));
                self.act(action)
            }
        }
    }
}
