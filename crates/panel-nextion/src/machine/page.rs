//! Loading a page, and redrawing what has changed on it.

use core::mem;

use super::{Machine, Task};
use crate::draw::{Motion, Painter};
use crate::model::{Component, Event, Kind};
use crate::script::{Action, Instruction, Place};

/// A set of component ids.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ids([u64; 4]);

impl Ids {
    pub(super) const NONE: Self = Self([0; 4]);
    const ALL: Self = Self([u64::MAX; 4]);

    pub(super) fn has(self, id: usize) -> bool {
        self.0[id / 64] >> (id % 64) & 1 == 1
    }

    pub(super) fn set(&mut self, id: usize, member: bool) {
        self.0[id / 64] = self.0[id / 64] & !(1 << (id % 64)) | u64::from(member) << (id % 64);
    }
}

/// Whether earlier changes may be drawn after this instruction, with the same result as before it.
///
/// So a burst of writes to one component draws it once. A new picture may be smaller than the old one.
pub(super) fn can_precede_redraw(action: &Action) -> bool {
    match action {
        Action::Assign(Place::Attribute { attribute, .. }, _) => !attribute.is_picture(),
        Action::Call(instruction, _) => {
            matches!(instruction, Instruction::Get | Instruction::Add | Instruction::Ref)
        }
        _ => false,
    }
}

impl<'a> Machine<'a, '_> {
    pub(super) fn components(&self) -> &'a [Component] {
        self.project.components(self.state.page)
    }

    /// Ends every event that is under way, and starts on another page.
    pub(super) fn load_page(&mut self, page: usize) {
        self.state.tasks.clear();
        self.state.tasks.push(Task::Enter(page));
        if self.state.entered && !mem::replace(&mut self.state.leaving, true) {
            self.push_event(0, Event::Unload);
        }
    }

    pub(super) fn enter(&mut self, page: usize) {
        let state = &mut *self.state;
        (state.page, state.entered, state.leaving) = (page, true, false);
        (state.hidden, state.deaf, state.marked) = (Ids::NONE, Ids::NONE, Ids::ALL);
        state.stale.clear();
        state.timers.clear();
        if let Some(finger) = &mut state.finger {
            finger.target = None;
        }
        for (id, component) in self.components().iter().enumerate() {
            let (values, motion) = self.state.component(id);
            motion.travel = 0;
            if !component.is_global() {
                values.clone_from(&component.values);
                *motion = Motion::default();
            }
            self.charge(2 + component.values.text.len() / 64);
            self.restart_timer(id);
        }
        self.push_event(0, Event::LoadEnd);
        self.state.tasks.push(Task::Redraw);
        self.push_event(0, Event::Load);
    }

    /// Has a component redrawn, and with the page all of them.
    pub(super) fn mark(&mut self, id: usize) {
        match id {
            0 => self.state.marked = Ids::ALL,
            _ => self.state.marked.set(id, true),
        }
    }

    /// Puts what is marked at the end of the queue, in order of id.
    pub(super) fn queue_marks(&mut self) {
        let (marked, count) = (mem::replace(&mut self.state.marked, Ids::NONE), self.components().len());
        if marked != Ids::NONE && self.state.entered {
            self.state.stale.retain(|&id| !marked.has(id));
            self.state.stale.extend((0..count).filter(|&id| marked.has(id)));
        }
    }

    /// Draws all that has changed. Nothing is composited: each component covers what it overlaps.
    pub(crate) fn redraw(&mut self) {
        self.queue_marks();
        let (components, state) = (self.components(), &mut *self.state);
        let steps = &mut state.effort.steps;
        let mut painter =
            Painter { io: self.io, project: self.project, cache: &mut self.lasting.cache, steps };
        for id in state.stale.drain(..) {
            let is_held = state.holds_waveforms && components[id].kind == Kind::Waveform;
            if !state.hidden.has(id) && !is_held {
                let (values, motion) = &mut state.components[state.page][id];
                painter.component(&components[id], values, motion);
            }
        }
    }

    pub(super) fn set_visible(&mut self, id: usize, visible: bool) {
        let components = self.components();
        if id == 0 || !components[id].kind.has_area() {
            return;
        }
        let was_visible = !self.state.hidden.has(id);
        self.state.hidden.set(id, !visible);
        if visible != was_visible {
            self.restart_timer(id);
        }
        if visible {
            return self.mark(id);
        }
        if !was_visible || components[id].kind == Kind::Hotspot {
            return;
        }
        let (area, page) = (self.state.values(id).area(), self.state.values(0).clone());
        self.painter().erase(area, &page);
        for (other, component) in components.iter().enumerate().skip(1) {
            if component.kind.has_area() && !component.values.area().intersection(area).is_empty() {
                self.mark(other);
            }
        }
        self.charge(components.len() / 8);
    }
}
