//! What the operator has chosen, and what the buttons do to it.

use crate::chamber::{Chamber, HUMIDITY_RANGE, Plan, Reading, TEMPERATURE_RANGE};

/// The backlight never goes so low that its own buttons cannot be found.
const DIMMEST_PERCENT: u8 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tab {
    Overview,
    Setup,
    Gallery,
}

/// What a button does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ButtonAction {
    Open(Tab),
    /// Moves the set-point by this many degrees.
    Temperature(i8),
    /// Moves the set-point by this many percent.
    Humidity(i8),
    /// Moves the level by this many percent.
    Backlight(i8),
    RunProgramme,
    Hold,
    /// Shows the artwork with this index.
    View(usize),
}

impl ButtonAction {
    /// Whether holding the button does it again.
    pub(crate) fn repeats(self) -> bool {
        matches!(self, Self::Temperature(_) | Self::Humidity(_) | Self::Backlight(_))
    }
}

pub(crate) struct Model {
    pub(crate) tab: Tab,
    pub(crate) chamber: Chamber,
    /// In percent.
    pub(crate) backlight: u8,
    pub(crate) artwork: usize,
}

impl Model {
    pub(crate) fn new() -> Self {
        Self { tab: Tab::Overview, chamber: Chamber::default(), backlight: 100, artwork: 0 }
    }

    pub(crate) fn apply(&mut self, action: ButtonAction, now: u64) {
        match action {
            ButtonAction::Open(tab) => self.tab = tab,
            ButtonAction::Temperature(step) => self.hold(step, 0, now),
            ButtonAction::Humidity(step) => self.hold(0, step, now),
            ButtonAction::Hold => self.hold(0, 0, now),
            ButtonAction::RunProgramme => self.chamber.follow(Plan::Programme, now),
            ButtonAction::Backlight(step) => {
                self.backlight = self.backlight.saturating_add_signed(step).clamp(DIMMEST_PERCENT, 100);
            }
            ButtonAction::View(artwork) => self.artwork = artwork,
        }
    }

    /// Whether the button stands for the present choice among its neighbours.
    pub(crate) fn is_chosen(&self, action: ButtonAction) -> bool {
        match action {
            ButtonAction::Open(tab) => self.tab == tab,
            ButtonAction::RunProgramme => self.chamber.plan() == Plan::Programme,
            ButtonAction::Hold => self.chamber.plan() != Plan::Programme,
            ButtonAction::View(artwork) => self.artwork == artwork,
            ButtonAction::Temperature(_) | ButtonAction::Humidity(_) | ButtonAction::Backlight(_) => false,
        }
    }

    /// Leaves the programme, and holds the present set-points moved by these steps.
    fn hold(&mut self, degrees: i8, percent: i8, now: u64) {
        let Reading { temperature, humidity, .. } = self.chamber.reading(now);
        let moved = |target: f64, step, (low, high)| (target + f64::from(step)).clamp(low, high);
        let plan = Plan::Hold {
            temperature: moved(temperature.target, degrees, TEMPERATURE_RANGE),
            humidity: moved(humidity.target, percent, HUMIDITY_RANGE),
        };
        self.chamber.follow(plan, now);
    }
}
