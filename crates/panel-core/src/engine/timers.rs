//! What falls due, and when.

use super::{Engine, Outcome, State};
use crate::Instant;
use crate::built;

/// When something is due, and what does it. Afterward it must be due later than now, or never.
type Timer = (fn(&State) -> Option<Instant>, fn(&mut Engine<'_>) -> Outcome);

const NEVER: Timer = (|_| None, |_| Ok(()));

const fn timer(part: bool, timer: Timer) -> Timer {
    if part { timer } else { NEVER }
}

static TIMERS: [Timer; 12] = [
    timer(built::UPLOADS, (|state| state.upload.as_ref()?.ends, |engine| engine.finish_upload())),
    timer(built::CALENDAR, (|state| state.calendar.due, |engine| engine.tick_calendar())),
    timer(built::TOUCH, (|state| state.buzzer.due, |engine| engine.tick_buzzer())),
    timer(built::WAKING, (|state| state.light.rests, |engine| engine.rest_light())),
    timer(built::CURSOR, (|state| state.overlays.blinks, |engine| engine.blink())),
    timer(built::DEFINITIONS, (|state| state.sprite.blinks, |engine| engine.blink_pointer())),
    timer(built::TOUCH, (|state| state.finger.repeats, |engine| engine.repeat_touch())),
    timer(built::KEYS, (|state| state.keypad.repeats, |engine| engine.repeat_key())),
    timer(built::TOUCH, (|state| state.modal.due(), |engine| engine.advance_calibration())),
    timer(built::ANIMATIONS, (|state| state.animations.due(), |engine| engine.tick_animations())),
    // Stored commands could write to flash, which would end an upload.
    timer(
        built::STORED_COMMANDS,
        (|state| state.scripts.batch_due().filter(|_| state.upload.is_none()), |engine| engine.step_batch()),
    ),
    timer(
        built::GROUPS,
        (|state| state.scripts.group_due().filter(|_| state.upload.is_none()), |engine| engine.step_group()),
    ),
];

impl State {
    pub(crate) fn deadline(&self) -> Option<Instant> {
        TIMERS.iter().filter_map(|(due, _)| due(self)).min()
    }
}

impl Engine<'_> {
    /// Does each thing that has fallen due, once.
    pub(crate) fn run_timers(&mut self) {
        for (due, run) in &TIMERS {
            if due(self.state).is_some_and(|due| due <= self.module.now) {
                let outcome = run(self);
                self.report(outcome);
            }
        }
    }

    pub(super) fn after(&self, millis: u32) -> Option<Instant> {
        Some(self.module.now.after(millis.max(1).into()))
    }

    /// One period after `due`, without drift; but a timer that is late does not catch up.
    pub(super) fn again(&self, due: Option<Instant>, millis: u32) -> Option<Instant> {
        due.map(|due| due.after(millis.into())).filter(|&next| next > self.module.now).or(self.after(millis))
    }
}
