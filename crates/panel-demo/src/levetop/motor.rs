//! A simulated motor against a brake.

/// The dial's full scale, in revolutions a minute.
pub(super) const TOP_SPEED: f64 = 6000.0;
/// What the buttons 1 to 4 ask for.
const SPEEDS: [f64; 4] = [0.0, 1200.0, 3600.0, 5400.0];
const ROOM_CELSIUS: f64 = 22.0;

/// In the order of their pictures.
pub(super) enum State {
    Stopped,
    Coasting,
    Running,
    Overload,
}

pub(super) struct Motor {
    /// The number of the button that was pressed last.
    pub(super) mode: u8,
    /// In percent.
    pub(super) brake: u8,
    pub(super) speed: f64,
    /// From 0 to 1.
    pub(super) load: f64,
    pub(super) celsius: f64,
    millis: u64,
}

impl Motor {
    /// One that has been cruising for a while.
    pub(super) fn new() -> Self {
        Self { mode: 3, brake: 0, speed: 3600.0, load: 0.42, celsius: 58.0, millis: 0 }
    }

    pub(super) fn choose(&mut self, button: u8) {
        if (1..=SPEEDS.len()).contains(&button.into()) {
            self.mode = button;
        }
    }

    pub(super) fn run_until(&mut self, millis: u64) {
        let seconds = millis.saturating_sub(self.millis) as f64 / 1000.0;
        self.millis = self.millis.max(millis);
        let approach = |value: &mut f64, goal, lag: f64| {
            *value = goal + (*value - goal) * (-seconds / lag).exp();
        };
        let brake = f64::from(self.brake) / 100.0;
        let time = millis as f64 / 1000.0;
        let ripple = 1.0 + 0.02 * (1.3 * time).sin() + 0.01 * (3.1 * time).sin();
        let goal = self.wanted() * (1.0 - 0.3 * brake) * ripple;
        approach(&mut self.speed, goal, 0.8);
        approach(&mut self.load, (self.speed / TOP_SPEED * (0.7 + 1.1 * brake)).min(1.0), 0.4);
        approach(&mut self.celsius, ROOM_CELSIUS + 86.0 * self.load, 8.0);
    }

    pub(super) fn amperes(&self) -> f64 {
        18.0 * self.load
    }

    pub(super) fn state(&self) -> State {
        match (self.wanted() > 0.0, self.speed >= 1.0) {
            (false, false) => State::Stopped,
            (false, true) => State::Coasting,
            (true, _) if self.load > 0.9 => State::Overload,
            (true, _) => State::Running,
        }
    }

    fn wanted(&self) -> f64 {
        SPEEDS[usize::from(self.mode) - 1]
    }
}
