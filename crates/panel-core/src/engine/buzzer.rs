//! The buzzer.

use super::{Engine, Outcome};
use crate::{Instant, Note};

pub(super) struct Buzzer {
    /// When the host turned it on, with no end in sight.
    held_since: Option<Instant>,
    pub(super) due: Option<Instant>,
    millis: u16,
    /// The beeps, and the pauses between them, that are still to end.
    phases: u8,
}

impl Buzzer {
    pub(super) const fn new() -> Self {
        Self { held_since: None, due: None, millis: 0, phases: 0 }
    }
}

impl Engine<'_> {
    /// Sounds `count` beeps, with pauses as long.
    pub(super) fn beep(&mut self, millis: u16, count: u8) {
        if millis > 0 {
            (self.state.buzzer.millis, self.state.buzzer.phases) = (millis, 2 * count - 1);
            self.state.buzzer.due = None;
            self.start_phase();
        }
    }

    pub(super) fn buzz(&mut self, on: bool) {
        let since = self.state.buzzer.held_since;
        self.state.buzzer =
            Buzzer { held_since: since.or(Some(self.module.now)).filter(|_| on), ..Buzzer::new() };
        if let Some(since) = since.filter(|_| !on) {
            self.board.observe(Note::Beep(self.module.now.since(since).try_into().unwrap_or(u32::MAX)));
        }
        self.board.set_buzzer(on);
    }

    pub(super) fn tick_buzzer(&mut self) -> Outcome {
        self.state.buzzer.phases -= 1;
        self.start_phase();
        Ok(())
    }

    fn start_phase(&mut self) {
        let Buzzer { held_since, due, millis, phases } = self.state.buzzer;
        self.state.buzzer.due = self.again(due, millis.into()).filter(|_| phases > 0);
        self.board.set_buzzer(phases % 2 == 1 || held_since.is_some());
        if phases % 2 == 1 {
            self.board.observe(Note::Beep(millis.into()));
        }
    }
}
