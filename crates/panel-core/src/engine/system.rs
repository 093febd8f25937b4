//! Power-up, the link and the settings.

use super::correction::Correction;
use super::flash::if_there_is_flash;
use super::{Engine, Outcome, tables};
use crate::built;
use crate::config::limited;
use crate::drawn::Source;
use crate::op::{Changes, Ink, System, Turn};
use crate::wire::Format;
use crate::{Area, Config, Event, Fault, Key, Setting, Settings, Size, StorageError};

impl Engine<'_> {
    /// Works out the settings, and powers up for the first time.
    pub(crate) fn install(&mut self, config: &Config) {
        self.module.size = config.size;
        self.load_settings(config);
        self.power_up();
    }

    #[inline(never)]
    fn load_settings(&mut self, config: &Config) {
        let stored = Settings::load(self.storage);
        let settings = &mut self.module.settings;
        settings.set(Setting::BAUD, config.dialect.profile.baud);
        for &(setting, value) in config.dialect.profile.settings {
            value.into_iter().for_each(|value| settings.set(setting, value));
        }
        if self.storage.length(Key::Library(tables::TOUCHES)).is_ok() {
            config
                .dialect
                .profile
                .settings_with_touch_table
                .iter()
                .for_each(|&(setting, value)| settings.set(setting, value));
        }
        settings.merge(&config.factory);
        stored.iter().for_each(|stored| settings.merge(stored));
        settings.merge(&config.overrides);
        self.report(stored.map(drop).map_err(|error| Fault::Unreadable(Key::Settings, error)));
    }

    pub(crate) fn power_up(&mut self) {
        self.blame_nothing();
        self.buzz(false);
        self.board.play(None, self.storage);
        self.release_pins();
        self.state.reset(self.profile());
        self.board.ram().fill(0);
        self.apply_address();
        self.state.format.crc |= self.module.settings.is_on(Setting::CRC);
        self.board.set_baud(self.module.settings.value(Setting::BAUD));
        self.start_light();
        let steps = [
            Self::start_screen,
            Self::load_calibration,
            Self::load_calendar,
            Self::start_demo,
            Self::run_startup,
        ];
        for step in steps {
            let outcome = self.busy(step);
            self.report(outcome);
        }
        self.run_timers();
    }

    /// A command cannot cut the power under its own feet, so that waits until it has ended.
    pub(super) fn restart_if_asked(&mut self) {
        if built::DEFINITIONS && self.state.restarting {
            self.power_up();
        }
    }

    fn start_screen(&mut self) -> Outcome {
        let profile = self.profile();
        let by_type =
            self.module.settings.get(Setting::PANEL_TYPE).and_then(|code| profile.sizes.get(code as usize));
        self.state.backdrop.turn = Turn::ALL[self.module.settings.value(Setting::TURN) as usize % 4];
        let resized = self.resize(
            self.state.backdrop.turn.size(self.module.size.or(by_type.copied()).unwrap_or(profile.size)),
        );
        let cleared = self.clear(Ink::Background);
        resized.and(cleared).and(if profile.pages && !self.module.settings.is_on(Setting::BLANK_START) {
            self.show_first_page()
        } else {
            Ok(())
        })
    }

    fn load_calibration(&mut self) -> Outcome {
        if !built::TOUCH {
            return Ok(());
        }
        self.module.correction =
            self.recall(Key::Calibration)?.map_or(self.module.correction, Correction::from_record);
        Ok(())
    }

    fn start_demo(&mut self) -> Outcome {
        if !built::GROUPS {
            return Ok(());
        }
        self.start_group(self.module.settings.value(Setting::DEMO).checked_sub(1).map(|group| group as u8))
    }

    fn resize(&mut self, size: Size) -> Outcome {
        let layered = self.profile().layered;
        let fits = self.surface.memory().is_none_or(|mut frame| frame.resize(limited(size), layered));
        self.state.screen = Area::of(self.surface.extent());
        self.note_drawn(Source::Pixels, self.state.screen);
        if fits {
            Ok(())
        } else {
            Err(Fault::Unsupported("the framebuffer is too small for the whole screen"))
        }
    }

    #[inline(never)]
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
            System::Turn(turn) => {
                built::require(built::TURNS)?;
                let change = turn.since(core::mem::replace(&mut self.state.backdrop.turn, turn));
                // A display with no framebuffer is the board's to turn.
                self.surface.memory().into_iter().for_each(|frame| frame.turn(change));
                self.state.screen = Area::of(self.surface.extent());
                if change != Turn::NONE {
                    self.note_drawn(Source::Pixels, self.state.screen);
                }
                self.emit(Event::Configured);
            }
            System::SecondBaud(baud) => self.board.set_second_baud(baud),
            System::SecondSend(bytes) => self.board.send_second(bytes),
            System::Restart => self.state.restarting = true,
            System::Configure(changes) => {
                let baud = self.module.settings.value(Setting::BAUD);
                let waking = self.input_mode().wakes_light;
                self.busy(|engine| engine.store_settings(changes))?;
                if self.input_mode().wakes_light != waking {
                    self.start_light();
                }
                self.apply_address();
                self.emit(Event::Configured);
                if self.module.settings.value(Setting::BAUD) != baud {
                    self.board.set_baud(self.module.settings.value(Setting::BAUD));
                }
            }
        }
        Ok(())
    }

    pub(super) fn store_setting(&mut self, setting: Setting, value: impl Into<u32>) -> Outcome {
        self.store_settings(Changes::of(setting, value))
    }

    /// Puts `changes` in force once they are stored.
    #[inline(never)]
    pub(super) fn store_settings(&mut self, changes: Changes) -> Outcome {
        let mut store = || {
            let mut stored = match Settings::load(self.storage) {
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
        if_there_is_flash(store().map_err(Fault::NotStored))?;
        changes.iter().for_each(|(setting, value)| self.module.settings.set(setting, value));
        Ok(())
    }

    fn apply_address(&mut self) {
        let address = self.module.settings.get(Setting::ADDRESS);
        self.state.format.header = address.map_or(Format::DEFAULT_HEADER, |address| address as u8);
    }
}
