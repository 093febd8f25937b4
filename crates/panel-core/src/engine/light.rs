//! The backlight and sleep.

use super::{Engine, Outcome};
use crate::built;
use crate::op::{Changes, Level, Peripheral};
use crate::{Event, Fault, Instant, Key, Setting};

/// How long a touch keeps the light on, until the host says otherwise.
const WAKE_MILLIS: u32 = 30_000;

pub(crate) struct Light {
    level: u16,
    pub(super) supplied: bool,
    asleep: bool,
    /// Whether the next touch only brings the light back, if touches wake it.
    resting: bool,
    pub(super) rests: Option<Instant>,
}

impl Light {
    pub(super) const fn new() -> Self {
        Self { level: 0, supplied: true, asleep: false, resting: false, rests: None }
    }

    pub(crate) fn brightness(&self) -> u16 {
        if self.supplied && !self.asleep { self.level } else { 0 }
    }
}

impl Engine<'_> {
    pub(super) fn peripheral(&mut self, op: Peripheral<'_>) -> Outcome {
        match op {
            Peripheral::StoreLight(_)
            | Peripheral::WakeLight { .. }
            | Peripheral::LightFrequency { .. }
            | Peripheral::Sleep
            | Peripheral::Wake
                if !built::WAKING =>
            {
                return built::require(false);
            }
            Peripheral::Play(_) if !built::DEFINITIONS => return built::require(false),
            Peripheral::Light(level) => self.set_level(level),
            Peripheral::StoreLight(level) => {
                // A dark screen helps nobody, so the light changes even if the flash does not.
                self.set_level(level);
                return self.store_setting(Setting::BACKLIGHT, level);
            }
            Peripheral::LightSupply(on) => self.change_light(|light| light.supplied = on),
            Peripheral::WakeLight { awake, resting, millis } => {
                let levels = Changes::of(Setting::WAKE_LEVEL, awake).and(Setting::REST_LEVEL, resting);
                self.store_settings(levels.and(Setting::WAKE_MILLIS, millis))?;
                self.rouse();
            }
            Peripheral::LightFrequency { hertz, store } => {
                self.board.set_backlight_frequency(hertz);
                return if store { self.store_setting(Setting::BACKLIGHT_HERTZ, hertz) } else { Ok(()) };
            }
            Peripheral::Sleep => self.change_light(|light| light.asleep = true),
            Peripheral::Wake => {
                self.change_light(|light| light.asleep = false);
                self.emit(Event::Woken);
            }
            Peripheral::Beep(millis) => self.beep(millis, 1),
            Peripheral::Buzz(on) => self.buzz(on),
            Peripheral::Play(sound) => {
                if let Some(key) = sound.map(|sound| Key::Sound(sound.number)) {
                    self.storage.length(key).map_err(|error| Fault::Unreadable(key, error))?;
                }
                self.board.play(sound, self.storage);
            }
            Peripheral::PinDirections(pins) => return self.each(pins, Self::set_direction),
            Peripheral::PinLevels(pins) => return self.each(pins, Self::set_pin_level),
            Peripheral::ReadPins => self.read_pins(),
        }
        Ok(())
    }

    /// Brings the light to what the settings say.
    pub(super) fn start_light(&mut self) {
        self.module
            .settings
            .get(Setting::BACKLIGHT_HERTZ)
            .into_iter()
            .for_each(|hertz| self.board.set_backlight_frequency(hertz));
        self.set_level(self.level(Setting::BACKLIGHT, Level::FULL));
        self.rouse();
    }

    /// Takes a touch or key, and returns whether all that it does is bring the light back.
    pub(super) fn wake(&mut self) -> bool {
        if !built::WAKING {
            return false;
        }
        if self.state.light.asleep {
            self.change_light(|light| light.asleep = false);
            self.emit(Event::WokenByTouch);
            return true;
        }
        let resting = self.state.light.resting && self.input_mode().wakes_light;
        self.rouse();
        resting
    }

    pub(super) fn rest_light(&mut self) -> Outcome {
        let Level(level) = self.level(Setting::REST_LEVEL, Level::OFF);
        self.change_light(|light| (light.level, light.resting, light.rests) = (level, true, None));
        Ok(())
    }

    pub(super) fn rouse(&mut self) {
        if built::WAKING && self.input_mode().wakes_light {
            self.set_level(self.level(Setting::WAKE_LEVEL, Level::FULL));
            self.state.light.resting = false;
        }
    }

    fn level(&self, setting: Setting, default: Level) -> Level {
        self.module.settings.get(setting).map_or(default, |level| Level::of(level, Level::FULL.0))
    }

    fn set_level(&mut self, Level(level): Level) {
        let millis = self.module.settings.get(Setting::WAKE_MILLIS).unwrap_or(WAKE_MILLIS);
        let rests = self.after(millis).filter(|_| level > 0 && self.input_mode().wakes_light);
        self.change_light(|light| (light.level, light.resting, light.rests) = (level, level == 0, rests));
    }

    fn change_light(&mut self, change: impl FnOnce(&mut Light)) {
        change(&mut self.state.light);
        self.board.set_backlight(self.state.light.brightness());
    }
}
