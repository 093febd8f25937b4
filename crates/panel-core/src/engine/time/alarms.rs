//! What follows the calendar: the alarms, the report each minute and the clock on the screen.

use super::clock::Clock;
use crate::engine::Module;
use crate::io::unless_no_flash;
use crate::op::Alarm;
use crate::time::Timer;
use crate::{Buzzer, Event, Fault, Io, Key, Note, Outcome, built};

const MINUTE_MILLIS: i64 = 60_000;
const COUNT: usize = 8;

pub(crate) struct Alarms {
    pub(crate) timer: Timer,
    pub(crate) clock: Clock,
    reports_minutes: bool,
    /// The last minute that has been dealt with.
    minute: i64,
    alarms: [Alarm; COUNT],
}

impl Alarms {
    pub(crate) const fn new() -> Self {
        let unset = Alarm { weekday: None, hour: 0, minute: 0, beeps: false, enabled: false };
        Self {
            timer: Timer::OFF,
            clock: Clock::new(),
            reports_minutes: false,
            minute: 0,
            alarms: [unset; COUNT],
        }
    }

    pub(crate) fn load(&mut self, io: &mut Io<'_>, module: &Module) -> Outcome {
        if built::ALARMS
            && let Some(record) = io.load::<{ 4 * COUNT }>(Key::Alarms)?
        {
            let entries: [[u8; 4]; COUNT] = bytemuck::cast(record);
            self.alarms = entries.map(|[weekday, hour, minute, flags]| Alarm {
                weekday: (weekday < 7).then_some(weekday),
                hour,
                minute,
                beeps: flags & 2 != 0,
                enabled: flags & 1 != 0,
            });
        }
        self.update(io, module)
    }

    pub(crate) fn change(
        &mut self,
        io: &mut Io<'_>,
        module: &Module,
        number: u8,
        change: impl FnOnce(&mut Alarm),
    ) -> Outcome {
        let mut alarms = self.alarms;
        change(alarms.get_mut(usize::from(number)).ok_or(Fault::OutOfRange("alarm", number.into()))?);
        if alarms != self.alarms {
            let entries = alarms.map(|Alarm { weekday, hour, minute, beeps, enabled }| {
                [weekday.unwrap_or(0xFF), hour, minute, u8::from(beeps) << 1 | u8::from(enabled)]
            });
            unless_no_flash(io.store(Key::Alarms, entries.as_flattened()))?;
            self.alarms = alarms;
        }
        module.emit(io, Event::Alarm(number, alarms[usize::from(number)]));
        self.update(io, module)
    }

    pub(crate) fn report_minutes(&mut self, io: &mut Io<'_>, module: &Module, on: bool) -> Outcome {
        if !built::ALARMS {
            return built::require(!on);
        }
        if on {
            io.note(Note::Scheduled);
        }
        self.reports_minutes = on;
        self.update(io, module)
    }

    /// Brings the clock on the screen up to date, and waits for the next second or minute that matters.
    pub(crate) fn update(&mut self, io: &mut Io<'_>, module: &Module) -> Outcome {
        let millis = module.calendar.millis(io);
        let by_minute = self.reports_minutes || self.alarms.iter().any(|alarm| alarm.enabled);
        let period = if self.clock.is_shown() { 1000 } else { MINUTE_MILLIS };
        let wait = (period - millis.rem_euclid(period)) as u32;
        self.timer = Timer::after(io.now(), wait).only_if(by_minute || self.clock.is_shown());
        self.minute = millis.div_euclid(MINUTE_MILLIS);
        if built::CLOCK { self.clock.update(io, &module.calendar) } else { Ok(()) }
    }

    pub(crate) fn tick(&mut self, io: &mut Io<'_>, module: &Module, buzzer: &mut Buzzer) -> Outcome {
        let last = self.minute;
        let shown = self.update(io, module);
        if !built::ALARMS || self.minute == last {
            return shown;
        }
        let (time, weekday) = module.calendar.read(io);
        if self.reports_minutes {
            module.emit(io, Event::Time { time, weekday });
        }
        for (number, alarm) in (0..).zip(self.alarms) {
            let today = alarm.enabled && alarm.weekday.is_none_or(|day| day == weekday);
            if !today || (alarm.hour, alarm.minute) != (time.hour, time.minute) {
                continue;
            }
            if alarm.beeps { buzzer.beep(io, 50, 30) } else { module.emit(io, Event::Alarm(number, alarm)) }
        }
        shown
    }
}
