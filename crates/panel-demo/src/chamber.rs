//! The simulated climate chamber. Every measurement is a function of the time and the operator's changes.

use std::f64::consts::TAU;

/// The test programme: one step after another, for ever, each a temperature and a humidity.
const PROGRAMME: [(f64, f64); 4] = [(25.0, 78.0), (60.0, 45.0), (85.0, 22.0), (40.0, 62.0)];
const STEP_SECONDS: f64 = 13.0;

/// The lowest and highest set-points.
pub(crate) const TEMPERATURE_RANGE: (f64, f64) = (5.0, 90.0);
pub(crate) const HUMIDITY_RANGE: (f64, f64) = (10.0, 90.0);
/// How long the past is kept: longer than the trend shows it.
const HISTORY_MILLIS: u64 = 120_000;

/// Where the set-points come from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Plan {
    Programme,
    Hold { temperature: f64, humidity: f64 },
}

/// A change of plan.
struct PlanChange {
    millis: u64,
    plan: Plan,
    /// How far the temperature and the humidity then were from the new plan's.
    offset: (f64, f64),
}

#[derive(Default)]
pub(crate) struct Chamber {
    /// Oldest first. Before them all, the programme runs.
    changes: Vec<PlanChange>,
}

impl Chamber {
    pub(crate) fn plan(&self) -> Plan {
        self.changes.last().map_or(Plan::Programme, |change| change.plan)
    }

    pub(crate) fn follow(&mut self, plan: Plan, millis: u64) {
        if plan == self.plan() {
            return;
        }
        let actual = self.reading(millis);
        let planned = Reading::under(plan, millis);
        let offset = (
            actual.temperature.actual - planned.temperature.actual,
            actual.humidity.actual - planned.humidity.actual,
        );
        self.changes.drain(..self.change_at(millis.saturating_sub(HISTORY_MILLIS)).unwrap_or(0));
        self.changes.push(PlanChange { millis, plan, offset });
    }

    /// What the sensors say now, or said a short while ago.
    pub(crate) fn reading(&self, millis: u64) -> Reading {
        let Some(index) = self.change_at(millis) else {
            return Reading::under(Plan::Programme, millis);
        };
        let change = &self.changes[index];
        let left = 1.0 - step_response((millis - change.millis) as f64 / 1000.0);
        let mut reading = Reading::under(change.plan, millis);
        for (quantity, offset) in
            [(&mut reading.temperature, change.offset.0), (&mut reading.humidity, change.offset.1)]
        {
            // An overshoot stays on the scale.
            quantity.actual = (quantity.actual + offset * left).clamp(1.0, 99.0);
        }
        reading
    }

    fn change_at(&self, millis: u64) -> Option<usize> {
        self.changes.iter().rposition(|change| change.millis <= millis)
    }
}

/// What the chamber's sensors say at one moment.
pub(crate) struct Reading {
    /// In degrees Celsius.
    pub(crate) temperature: ControlLoop,
    /// In percent relative humidity.
    pub(crate) humidity: ControlLoop,
    pub(crate) fan_rpm: f64,
    /// The programme's current step, from 1, unless the set-points are held.
    pub(crate) step: Option<usize>,
}

/// A controlled quantity.
pub(crate) struct ControlLoop {
    pub(crate) target: f64,
    pub(crate) actual: f64,
}

impl Reading {
    pub(crate) const STEPS: usize = PROGRAMME.len();

    /// The reading if `plan` had always been in force.
    fn under(plan: Plan, millis: u64) -> Self {
        let seconds = millis as f64 / 1000.0;
        let step = (seconds / STEP_SECONDS) as usize % Self::STEPS;
        let [from, to] = match plan {
            Plan::Programme => [PROGRAMME[(step + Self::STEPS - 1) % Self::STEPS], PROGRAMME[step]],
            Plan::Hold { temperature, humidity } => [(temperature, humidity); 2],
        };
        let elapsed = seconds % STEP_SECONDS;
        let follow = |from, target, pace, ripple| ControlLoop {
            target,
            actual: from + (target - from) * step_response(elapsed * pace) + ripple,
        };
        Self {
            temperature: follow(from.0, to.0, 1.0, 0.2 * wave(seconds, 3.7)),
            humidity: follow(from.1, to.1, 0.85, 1.1 * wave(seconds, 4.3) + 0.4 * wave(seconds, 1.9)),
            fan_rpm: 1850.0 + 420.0 * wave(seconds, 19.0) + 60.0 * wave(seconds, 4.1),
            step: (plan == Plan::Programme).then_some(step + 1),
        }
    }

    /// The resistance of the Pt100 probe in ohms (IEC 60751, above 0 °C).
    pub(crate) fn probe_ohms(&self) -> f64 {
        let celsius = self.temperature.actual;
        100.0 * (1.0 + 3.9083e-3 * celsius - 5.775e-7 * celsius * celsius)
    }

    /// In degrees Celsius, by the Magnus formula.
    pub(crate) fn dew_point(&self) -> f64 {
        let celsius = self.temperature.actual;
        let gamma = (self.humidity.actual / 100.0).ln() + 17.62 * celsius / (243.12 + celsius);
        243.12 * gamma / (17.62 - gamma)
    }

    /// The drive of the heater, cooler, humidifier, dryer, fan and damper, each from 0 to 1.
    pub(crate) fn outputs(&self) -> [f64; 6] {
        let heat = self.temperature.demand();
        let damp = self.humidity.demand();
        [heat, 0.9 - heat, damp, 0.9 - damp, self.fan_rpm / 3000.0, 0.7 - heat / 2.0]
            .map(|drive| drive.clamp(0.0, 1.0))
    }
}

impl ControlLoop {
    pub(crate) fn error(&self) -> f64 {
        self.target - self.actual
    }

    /// Enough drive to hold the present value, and more or less to close the error.
    fn demand(&self) -> f64 {
        0.12 + self.actual / 130.0 + self.error() / 60.0
    }
}

/// A slightly underdamped rise from 0 to 1.
fn step_response(seconds: f64) -> f64 {
    const DECAY: f64 = 0.55;
    const FREQUENCY: f64 = 0.8;
    1.0 - (-DECAY * seconds).exp()
        * ((FREQUENCY * seconds).cos() + DECAY / FREQUENCY * (FREQUENCY * seconds).sin())
}

fn wave(seconds: f64, period: f64) -> f64 {
    (TAU * seconds / period).sin()
}
