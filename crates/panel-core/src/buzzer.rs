//! The buzzer.

use crate::time::Timer;
use crate::{Instant, Io, Note};

/// Times a module's beeps. The protocol that owns it passes [`deadline`](Self::deadline) and
/// [`tick`](Self::tick) on.
pub struct Buzzer {
    /// When it was turned on, if no end has been set.
    held_since: Option<Instant>,
    pub(crate) timer: Timer,
    millis: u16,
    /// The beeps, and the pauses between them, that are still to end.
    phases: u8,
}

impl Buzzer {
    /// A silent buzzer.
    pub const fn new() -> Self {
        Self { held_since: None, timer: Timer::OFF, millis: 0, phases: 0 }
    }

    /// Sounds up to 128 beeps, with pauses as long.
    pub fn beep(&mut self, io: &mut Io<'_>, millis: u16, count: u8) {
        if millis > 0 && count > 0 {
            self.millis = millis;
            self.phases = count.saturating_add(count - 1);
            self.timer = Timer::OFF;
            self.start_phase(io);
        }
    }

    /// Turns it on or off, and ends any beeps.
    pub fn switch(&mut self, io: &mut Io<'_>, on: bool) {
        let since = self.held_since;
        *self = Self { held_since: on.then(|| since.unwrap_or(io.now())), ..Self::new() };
        if !on && let Some(since) = since {
            io.note(Note::Beep(io.now().since(since).try_into().unwrap_or(u32::MAX)));
        }
        io.board.set_buzzer(on);
    }

    /// When a beep or a pause next ends.
    pub fn deadline(&self) -> Option<Instant> {
        self.timer.deadline()
    }

    /// Ends a beep or a pause, if that is due.
    pub fn tick(&mut self, io: &mut Io<'_>) {
        if self.timer.is_due(io.now()) {
            self.phases -= 1;
            self.start_phase(io);
        }
    }

    fn start_phase(&mut self, io: &mut Io<'_>) {
        let beeping = self.phases % 2 == 1;
        self.timer = self.timer.repeated(io.now(), self.millis.into()).only_if(self.phases > 0);
        io.board.set_buzzer(beeping || self.held_since.is_some());
        if beeping {
            io.note(Note::Beep(self.millis.into()));
        }
    }
}

impl Default for Buzzer {
    fn default() -> Self {
        Self::new()
    }
}
