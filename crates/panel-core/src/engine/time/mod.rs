//! What changes by itself.

mod alarms;
mod animations;
mod clock;

pub(super) use alarms::Alarms;
pub(super) use animations::Animations;
