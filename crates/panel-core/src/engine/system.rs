//! Power-up, the link and the settings.

use super::{Engine, Outcome, State};
use crate::config::limited;
use crate::dialect::Profile;
use crate::op::{Changes, Ink, System};
use crate::wire::Format;
use crate::{Area, Config, Event, Fault, Key, Setting, Settings, Size, StorageError};

impl Engine<'_> {
    /// Works out the settings, and powers up for the first time.
    pub(crate) fn install(&mut self, config: &Config) {
        let stored: Result<Settings, StorageError> = Settings::load(self.storage);
        let settings: &mut Settings = &mut self.module.settings;
        settings.set(Setting::BAUD, config.dialect.profile.baud);
        for &(setting, value) in config.dialect.profile.settings {
            value.into_iter().for_each(|value| settings.set(setting, value));
        }
        settings.merge(&config.factory);
        stored.iter().for_each(|stored| settings.merge(stored));
        settings.merge(&config.overrides);
        self.report(stored.map(drop).map_err(|error| Fault::Unreadable(Key::Settings, error)));
        self.power_up();
    }

    pub(crate) fn power_up(&mut self) {
        let profile: &Profile = self.profile();
        self.blame_nothing();
        *self.state = State::new(profile);
        self.board.ram().fill(0);
        self.apply_address();
        self.board.set_baud(self.module.settings.value(Setting::BAUD));
        let by_type: Option<&Size> =
            self.module.settings.get(Setting::PANEL_TYPE).and_then(|code| profile.sizes.get(code as usize));
        let resized: Outcome = self.resize(self.module.size.or(by_type.copied()).unwrap_or(profile.size));
        let cleared: Outcome = self.clear(Ink::Background);
        let shown: Outcome = if profile.pages { self.show_first_page() } else { Ok(()) };
        self.report(resized.and(cleared).and(shown));
    }

    fn resize(&mut self, size: Size) -> Outcome {
        let layered: bool = self.profile().layered;
        let fits: bool = self.surface.memory().is_none_or(|mut frame| frame.resize(limited(size), layered));
        self.state.screen = Area::of(self.surface.extent());
        if fits {
            Ok(())
        } else {
            Err(Fault::Unsupported("the framebuffer is too small for the whole screen"))
        }
    }

    pub(super) fn system(&mut self, op: System<'_>) -> Outcome {
        match op {
            System::Identify => {
                self.state.greeted = true;
                self.emit(Event::Identity);
            }
            System::SetCrc { on, echo } => {
                self.emit(Event::Echo(echo));
                self.state.format.crc = on;
            }
            System::Configure(changes) => {
                let baud: u32 = self.module.settings.value(Setting::BAUD);
                self.store_settings(changes)?;
                self.apply_address();
                self.emit(Event::Configured);
                if self.module.settings.value(Setting::BAUD) != baud {
                    self.board.set_baud(self.module.settings.value(Setting::BAUD));
                }
            }
        }
        Ok(())
    }

    /// Puts `changes` in force once they are stored.
    pub(super) fn store_settings(&mut self, changes: Changes) -> Outcome {
        let mut store = || -> Result<(), StorageError> {
            let mut stored: Settings = match Settings::load(self.storage) {
                Err(StorageError::Damaged | StorageError::Short) => Settings::new(),
                loaded => loaded?,
            };
            // Hosts send the same settings at every start, which would wear a flash out.
            if changes.iter().all(|(setting, value)| stored.get(setting) == Some(value)) {
                return Ok(());
            }
            changes.iter().for_each(|(setting, value)| stored.set(setting, value));
            self.storage.begin(Key::Settings)?;
            stored.to_record().try_for_each(|entry| self.storage.append(&entry))?;
            self.storage.commit()
        };
        store().map_err(Fault::NotStored)?;
        changes.iter().for_each(|(setting, value)| self.module.settings.set(setting, value));
        Ok(())
    }

    fn apply_address(&mut self) {
        let address: Option<u32> = self.module.settings.get(Setting::ADDRESS);
        self.state.format.header = address.map_or(Format::DEFAULT_HEADER, |address| address as u8);
    }
}
