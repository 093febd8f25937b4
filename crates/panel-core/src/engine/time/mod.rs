//! What changes by itself.

mod alarms;
mod animations;
mod clock;
mod sweep;

pub(super) use alarms::Alarms;
pub(super) use animations::Animations;
pub(super) use sweep::Sweep;
