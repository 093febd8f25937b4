//! The date and time, the alarms and the report each minute.

use crate::built;
use time::{Date, Time, UtcDateTime};

use super::flash::if_there_is_flash;
use super::{Engine, Outcome};
use crate::op::{Alarm, DateTime, TimeOp};
use crate::{Event, Fault, Instant, Key, Setting, WallClock};

/// 2024-01-01 00:00:00, where the calendar starts on a board with no clock.
const START_MILLIS: i64 = 1_704_067_200_000;
/// 2000-01-01 00:00:00, and the hundred years that two digits count from there.
const CENTURY: (i64, i64) = (946_684_800, 36_525 * 86_400);
const MINUTE_MILLIS: i64 = 60_000;
const ALARMS: usize = 8;

/// How the host has set the calendar. It outlives a restart.
#[derive(Clone, Copy)]
pub(super) struct Adjustment {
    /// From the board's clock to the calendar.
    millis: i64,
    /// From the date's weekday to the host's.
    weekdays: u8,
}

pub(super) struct Calendar {
    pub(super) due: Option<Instant>,
    pub(super) report_minutes: bool,
    /// The last minute that has been dealt with.
    minute: i64,
    alarms: [Alarm; ALARMS],
}

impl Calendar {
    pub(super) const fn new() -> Self {
        let unset = Alarm { weekday: None, hour: 0, minute: 0, beeps: false, enabled: false };
        Self { due: None, report_minutes: false, minute: 0, alarms: [unset; ALARMS] }
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn time(&mut self, op: TimeOp<'_>) -> Outcome {
        match op {
            TimeOp::Set(time, weekday) => self.set_calendar(time, weekday),
            TimeOp::Ask => self.tell_time(),
            TimeOp::Clock(text) => self.show_clock(text),
            TimeOp::SetAlarm(number, alarm) => self.change_alarm(number, |old| *old = alarm),
            TimeOp::SwitchAlarm(number, on) => {
                self.change_alarm(number, |alarm| alarm.enabled = on.unwrap_or(alarm.enabled))
            }
            TimeOp::Cursor(cursor) => self.show_cursor(cursor),
            TimeOp::Animate(animation) => self.animate(animation),
            TimeOp::SwitchAnimations(mask) => {
                self.state.animations.switch(mask, self.module.now);
                Ok(())
            }
            TimeOp::Stop(tag) => {
                self.state.animations.stop(&|other| other == tag);
                Ok(())
            }
            TimeOp::Pointer(at, pointer) => self.place_pointer(at, pointer),
            TimeOp::SwitchPointer { on, blink } => self.switch_pointer(on, blink),
            TimeOp::RunGroup(group) => self.start_group(group),
            TimeOp::StoreDemo(group) => {
                self.store_setting(Setting::DEMO, group.map_or(0, |group| u32::from(group) + 1))
            }
        }
    }

    pub(super) fn load_calendar(&mut self) -> Outcome {
        if !built::CALENDAR {
            return Ok(());
        }
        if self.module.adjustment.is_none() && self.board.wall_clock().is_some() {
            self.module.adjustment = self.recall(Key::Calendar)?.map(|[millis @ .., weekdays]: [u8; 9]| {
                Adjustment { millis: i64::from_le_bytes(millis), weekdays: weekdays % 7 }
            });
        }
        if built::ALARMS
            && let Some(record) = self.recall::<{ 4 * ALARMS }>(Key::Alarms)?
        {
            let entries: [[u8; 4]; ALARMS] = bytemuck::cast(record);
            self.state.calendar.alarms = entries.map(|[weekday, hour, minute, flags]| Alarm {
                weekday: (weekday < 7).then_some(weekday),
                hour,
                minute,
                beeps: flags & 2 != 0,
                enabled: flags & 1 != 0,
            });
        }
        self.watch_calendar()
    }

    /// The board's time, which is local until the host sets the calendar: a host's own time has no summer.
    fn board_millis(&mut self, local: bool) -> i64 {
        match self.board.wall_clock() {
            Some(WallClock { unix_millis, zone_seconds }) => {
                unix_millis.saturating_add(if local { 1000 * i64::from(zone_seconds) } else { 0 })
            }
            None => START_MILLIS.saturating_add_unsigned(self.module.now.as_millis()),
        }
    }

    fn calendar_millis(&mut self) -> i64 {
        let adjustment = self.module.adjustment;
        self.board_millis(adjustment.is_none())
            .saturating_add(adjustment.map_or(0, |adjustment| adjustment.millis))
    }

    /// The date and time, and the weekday.
    pub(super) fn date_time(&mut self) -> (DateTime, u8) {
        let seconds = self.calendar_millis().div_euclid(1000);
        let wrapped = CENTURY.0 + (seconds - CENTURY.0).rem_euclid(CENTURY.1);
        let at = UtcDateTime::from_unix_timestamp(wrapped).unwrap_or(UtcDateTime::UNIX_EPOCH);
        let (year, month, day) = at.to_calendar_date();
        let (hour, minute, second) = at.as_hms();
        let shift = self.module.adjustment.map_or(0, |adjustment| adjustment.weekdays);
        let time = DateTime { year: (year % 100) as u8, month: month.into(), day, hour, minute, second };
        (time, (at.weekday().number_days_from_sunday() + shift) % 7)
    }

    fn tell_time(&mut self) -> Outcome {
        built::require(built::CALENDAR)?;
        let (time, weekday) = self.date_time();
        self.answer(Event::Time { time, weekday })
    }

    fn set_calendar(&mut self, time: DateTime, weekday: Option<u8>) -> Outcome {
        built::require(built::CALENDAR)?;
        let parse = || {
            let date =
                Date::from_calendar_date(2000 + i32::from(time.year), time.month.try_into().ok()?, time.day)
                    .ok()?;
            let possible = time.year < 100 && weekday.is_none_or(|weekday| weekday <= 7);
            possible
                .then_some(UtcDateTime::new(date, Time::from_hms(time.hour, time.minute, time.second).ok()?))
        };
        let at = parse().ok_or(Fault::BadValue("there is no such date or time"))?;
        let adjustment = Adjustment {
            millis: (1000 * at.unix_timestamp()).saturating_sub(self.board_millis(false)),
            weekdays: weekday.map_or(0, |weekday| (weekday + 7 - at.weekday().number_days_from_sunday()) % 7),
        };
        self.module.adjustment = Some(adjustment);
        let mut record = [adjustment.weekdays; 9];
        record[..8].copy_from_slice(&adjustment.millis.to_le_bytes());
        let stored =
            if self.board.wall_clock().is_some() { self.keep(Key::Calendar, &record) } else { Ok(()) };
        if_there_is_flash(stored).and(self.watch_calendar())
    }

    fn change_alarm(&mut self, number: u8, change: impl FnOnce(&mut Alarm)) -> Outcome {
        built::require(built::ALARMS)?;
        let mut alarms = self.state.calendar.alarms;
        change(alarms.get_mut(usize::from(number)).ok_or(Fault::OutOfRange("alarm", number.into()))?);
        if alarms != self.state.calendar.alarms {
            let entries = alarms.map(|Alarm { weekday, hour, minute, beeps, enabled }| {
                [weekday.unwrap_or(0xFF), hour, minute, u8::from(beeps) << 1 | u8::from(enabled)]
            });
            if_there_is_flash(self.keep(Key::Alarms, entries.as_flattened()))?;
            self.state.calendar.alarms = alarms;
        }
        self.emit(Event::Alarm(number, alarms[usize::from(number)]));
        self.watch_calendar()
    }

    /// Brings the clock on screen up to date, and waits for the next second or minute that matters.
    pub(super) fn watch_calendar(&mut self) -> Outcome {
        built::require(built::CALENDAR)?;
        let millis = self.calendar_millis();
        let calendar = &self.state.calendar;
        let by_minute = calendar.report_minutes || calendar.alarms.iter().any(|alarm| alarm.enabled);
        let period =
            if self.state.overlays.has_clock() { Some(1000) } else { by_minute.then_some(MINUTE_MILLIS) };
        self.state.calendar.due =
            period.and_then(|period| self.after((period - millis.rem_euclid(period)) as u32));
        self.state.calendar.minute = millis.div_euclid(MINUTE_MILLIS);
        self.update_clock()
    }

    pub(super) fn tick_calendar(&mut self) -> Outcome {
        let last = self.state.calendar.minute;
        let shown = self.watch_calendar();
        if !built::ALARMS || self.state.calendar.minute == last {
            return shown;
        }
        let (time, weekday) = self.date_time();
        if self.state.calendar.report_minutes {
            self.emit(Event::Time { time, weekday });
        }
        for (number, alarm) in (0..).zip(self.state.calendar.alarms) {
            let today = alarm.enabled && alarm.weekday.is_none_or(|day| day == weekday);
            match (today && (alarm.hour, alarm.minute) == (time.hour, time.minute), alarm.beeps) {
                (true, true) => self.beep(50, 30),
                (true, false) => self.emit(Event::Alarm(number, alarm)),
                (false, _) => {}
            }
        }
        shown
    }
}
