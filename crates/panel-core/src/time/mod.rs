//! The caller's clock, timers on it, and the calendar.

mod calendar;
mod instant;
mod timer;

pub use calendar::Calendar;
pub use instant::Instant;
pub(crate) use timer::Timer;
