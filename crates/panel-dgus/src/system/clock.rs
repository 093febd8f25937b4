//! The calendar, in the order of DGUS: year, month, day, weekday, hour, minute and second.

use panel_core::op::DateTime;
use panel_core::{Calendar, Fault, Instant, Io};

use super::Outcome;

#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// In binary, with Sunday as 0, and then a zero.
    pub(crate) bytes: [u8; 8],
    /// When the next second begins.
    pub(crate) until: Instant,
}

pub(crate) struct Clock {
    calendar: Calendar,
    /// Whether its variables hold something other than a time. Some projects keep keys there.
    is_overwritten: bool,
}

impl Clock {
    pub(crate) const fn new() -> Self {
        Self { calendar: Calendar::new(), is_overwritten: false }
    }

    pub(super) fn load(&mut self, io: &mut Io<'_>) -> Outcome {
        self.is_overwritten = false;
        self.calendar.load(io)
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        !self.is_overwritten
    }

    pub(crate) fn read(&self, io: &mut Io<'_>) -> Reading {
        // Asked first, so that a second which begins in between is not missed.
        let until = io.now().after(1000 - self.calendar.millis(io).rem_euclid(1000) as u64);
        let (DateTime { year, month, day, hour, minute, second }, weekday) = self.calendar.read(io);
        Reading { bytes: [year, month, day, weekday, hour, minute, second, 0], until }
    }

    /// Sets it from a year, month, day, hour, minute and second.
    pub(crate) fn set(&mut self, io: &mut Io<'_>, fields: &[u8]) -> Outcome {
        let &[year, month, day, hour, minute, second] = fields.first_chunk().ok_or(Fault::TooShort)?;
        let outcome = self.calendar.set(io, DateTime { year, month, day, hour, minute, second }, None);
        self.is_overwritten &= matches!(outcome, Err(Fault::BadValue(_)));
        outcome
    }

    /// Takes what has been written over its variables. The weekday follows from the date.
    pub(super) fn write(&mut self, io: &mut Io<'_>, bytes: &[u8]) -> Outcome {
        let &[year, month, day, _, hour, minute, second] = bytes.first_chunk().ok_or(Fault::TooShort)?;
        let outcome = self.set(io, &[year, month, day, hour, minute, second]);
        self.is_overwritten = matches!(outcome, Err(Fault::BadValue(_)));
        if self.is_overwritten { Ok(()) } else { outcome }
    }
}
