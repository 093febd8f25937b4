//! The date and time, which the host can set.

use time::{Date, Time, UtcDateTime};

use crate::io::unless_no_flash;
use crate::op::DateTime;
use crate::{Fault, Io, Key, Outcome};

/// 2024-01-01 00:00:00, where the calendar starts on a board with no clock.
const START_MILLIS: i64 = 1_704_067_200_000;
/// 2000-01-01 00:00:00, from which two digits count the years.
const CENTURY_START: i64 = 946_684_800;
const CENTURY_SECONDS: i64 = 36_525 * 86_400;

/// A module's real-time clock. It follows the [board's](crate::Board::wall_clock), at the distance that
/// the host has set. A protocol keeps it across restarts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Calendar(Option<Offset>);

#[derive(Clone, Copy, Debug)]
struct Offset {
    /// From the board's clock to the calendar.
    millis: i64,
    /// From the date's weekday to the host's.
    weekdays: u8,
    /// Whether the host has called Sunday 7.
    sunday_last: bool,
}

impl Calendar {
    /// A calendar that the host has not set.
    pub const fn new() -> Self {
        Self(None)
    }

    /// Takes what the host set in an earlier run. Call it at power-up.
    pub fn load(&mut self, io: &mut Io<'_>) -> Outcome {
        if self.0.is_none()
            && io.board.wall_clock().is_some()
            && let Some([millis @ .., weekdays]) = io.load::<9>(Key::Calendar)?
        {
            self.0 = Some(Offset {
                millis: i64::from_le_bytes(millis),
                weekdays: weekdays % 7,
                sunday_last: weekdays >= 7,
            });
        }
        Ok(())
    }

    /// Milliseconds since 1970, by this calendar.
    pub fn millis(&self, io: &mut Io<'_>) -> i64 {
        // The board's time is local until the host sets its own, which has no summer time.
        board_millis(io, self.0.is_none()).saturating_add(self.0.map_or(0, |offset| offset.millis))
    }

    /// The date and time, and the weekday with Sunday as 0.
    pub fn read(&self, io: &mut Io<'_>) -> (DateTime, u8) {
        let seconds = self.millis(io).div_euclid(1000);
        let wrapped = CENTURY_START + (seconds - CENTURY_START).rem_euclid(CENTURY_SECONDS);
        let at = UtcDateTime::from_unix_timestamp(wrapped).unwrap_or(UtcDateTime::UNIX_EPOCH);
        let (year, month, day) = at.to_calendar_date();
        let (hour, minute, second) = at.as_hms();
        let time = DateTime { year: (year % 100) as u8, month: month.into(), day, hour, minute, second };
        (time, (at.weekday().number_days_from_sunday() + self.0.map_or(0, |offset| offset.weekdays)) % 7)
    }

    /// Like [`Self::read`], with Sunday as 7 if the host has set that weekday.
    pub(crate) fn read_as_set(&self, io: &mut Io<'_>) -> (DateTime, u8) {
        match self.read(io) {
            (time, 0) if self.0.is_some_and(|offset| offset.sunday_last) => (time, 7),
            reading => reading,
        }
    }

    /// Sets the date and time, and the weekday unless the date is to decide it. They are stored if the
    /// board has a clock, and are in force even if that fails.
    pub fn set(&mut self, io: &mut Io<'_>, time: DateTime, weekday: Option<u8>) -> Outcome {
        let at = parse(time)
            .filter(|_| weekday.is_none_or(|weekday| weekday <= 7))
            .ok_or(Fault::BadValue("there is no such date or time"))?;
        let offset = Offset {
            millis: (1000 * at.unix_timestamp()).saturating_sub(board_millis(io, false)),
            weekdays: weekday.map_or(0, |weekday| (weekday + 7 - at.weekday().number_days_from_sunday()) % 7),
            sunday_last: weekday == Some(7),
        };
        self.0 = Some(offset);
        if io.board.wall_clock().is_none() {
            return Ok(());
        }
        let mut record = [offset.weekdays + 7 * u8::from(offset.sunday_last); 9];
        record[..8].copy_from_slice(&offset.millis.to_le_bytes());
        unless_no_flash(io.store(Key::Calendar, &record))
    }
}

fn parse(time: DateTime) -> Option<UtcDateTime> {
    let date =
        Date::from_calendar_date(2000 + i32::from(time.year), time.month.try_into().ok()?, time.day).ok()?;
    (time.year < 100)
        .then_some(UtcDateTime::new(date, Time::from_hms(time.hour, time.minute, time.second).ok()?))
}

fn board_millis(io: &mut Io<'_>, local: bool) -> i64 {
    match io.board.wall_clock() {
        Some(clock) => {
            clock.unix_millis().saturating_add(if local { 1000 * i64::from(clock.zone_seconds()) } else { 0 })
        }
        None => START_MILLIS.saturating_add_unsigned(io.now().as_millis()),
    }
}
