//! Power-up, the link and the settings.

use super::{Engine, Outcome, State};
use crate::config::limited;
use crate::op::{Draw, Ink, System};
use crate::{Area, Config, Event, Fault, Setting, Settings, Size};

impl Engine<'_> {
    /// Works out the settings, and powers up for the first time.
    pub(crate) fn install(&mut self, config: &Config) {
        let settings: &mut Settings = &mut self.module.settings;
        settings.set(Setting::BAUD, config.dialect.profile.baud);
        for &(setting, value) in config.dialect.profile.settings {
            value.into_iter().for_each(|value| settings.set(setting, value));
        }
        settings.merge(&config.factory);
        settings.merge(&config.overrides);
        self.power_up();
    }

    pub(crate) fn power_up(&mut self) {
        *self.state = State::new(self.profile());
        self.board.set_baud(self.module.settings.value(Setting::BAUD));
        let resized: Outcome = self.resize(self.module.size.unwrap_or(self.profile().size));
        let cleared: Outcome = self.draw(Draw::Clear(Ink::Background));
        self.report(resized.and(cleared));
    }

    fn resize(&mut self, size: Size) -> Outcome {
        let fits: bool = self.surface.memory().is_none_or(|mut frame| frame.resize(limited(size)));
        self.state.screen = Area::of(self.surface.extent());
        if fits {
            Ok(())
        } else {
            Err(Fault::Unsupported("the framebuffer is too small for the whole screen"))
        }
    }

    pub(super) fn system(&mut self, op: System<'_>) -> Outcome {
        match op {
            System::Identify => self.emit(Event::Identity),
            System::SetCrc { on, echo } => {
                self.emit(Event::Echo(echo));
                self.state.format.crc = on;
            }
        }
        Ok(())
    }
}
