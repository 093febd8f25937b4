//! Touch, keys, the backlight and the buzzer.

use super::KEY;
use crate::dialect::{Action, Calibration, Click, Decoded, Fields, InputMode};
use crate::op::{InputOp, Level, MemoryOp, Peripheral};
use crate::{Key, Setting, Settings};

/// The bits of the original set's Para1 and Para2.
pub(crate) fn input_mode(settings: &Settings) -> InputMode {
    let bit = |number: u8| settings.value(Setting::PARA1) >> number & 1 == 1;
    InputMode {
        release: !bit(7),
        repeat: !bit(6),
        areas: bit(5),
        wakes_light: bit(4),
        click: match (bit(3), bit(1)) {
            (true, _) => Click::Never,
            (false, true) => Click::InAreas,
            (false, false) => Click::Always,
        },
        area_press: bit(0),
        execute: settings.value(Setting::PARA2) & 0x40 != 0,
        keys: 64,
        key_repeat: true,
        ..InputMode::DEFAULT
    }
}

pub(crate) const CALIBRATION: Calibration =
    Calibration { targets: &[(10, 10), (90, 10), (50, 90)], thorough: true, ..Calibration::DEFAULT };

pub(crate) static CALIBRATE: Action =
    Action::new("calibrate touch", "KEY", |f, _| f.guard(KEY).map(|()| InputOp::Calibrate.into()));

pub(crate) static KEY_CODES: Action = Action::new("set key codes", "KEY code×64", |f, _| {
    f.guard(KEY)?;
    Ok(MemoryOp::Keep(Key::KeyCodes, f.bytes("codes", 64)?).into())
});

pub(crate) static BEEP: Action =
    Action::new("beep", "time (10 ms)", |f, _| Ok(Peripheral::Beep(10 * u16::from(f.byte("time")?)).into()));

pub(crate) static LIGHT_OFF: Action =
    Action::new("backlight off", "", |_, _| Ok(Peripheral::Light(Level::OFF).into()));
pub(crate) static LIGHT_ON: Action = Action::new("backlight on", "[level]", |f, _| light_on(f, FULL_LIGHT));

/// The level that most of the modules count up to.
pub(crate) const FULL_LIGHT: u16 = 0x3F;

pub(crate) fn light_on<'a>(f: &mut Fields<'a>, full: u16) -> Decoded<'a> {
    Ok(Peripheral::Light(f.byte("level").map_or(Level::FULL, |level| Level::of(level, full))).into())
}

pub(crate) static LIGHT_OFF_OR_WAKE: Action =
    Action::new("backlight off, or waking", "[KEY awake resting time]", |f, _| light_off_or_wake(f));

/// For a module with no bit that turns waking on: it is on once the host has given it a time.
pub(crate) fn has_wake_time(settings: &Settings) -> bool {
    settings.is_on(Setting::WAKE_MILLIS)
}

/// With no data, turns the backlight off; otherwise says how touches wake it.
pub(crate) fn light_off_or_wake<'a>(f: &mut Fields<'a>) -> Decoded<'a> {
    if f.is_empty() {
        return Ok(Peripheral::Light(Level::OFF).into());
    }
    f.guard(KEY)?;
    let awake = Level::of(f.byte("awake")?, FULL_LIGHT);
    let resting = Level::of(f.byte("resting")?, FULL_LIGHT);
    Ok(Peripheral::WakeLight { awake, resting, millis: 500 * u32::from(f.byte("half seconds")?) }.into())
}
