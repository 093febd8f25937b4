//! The parts of a module around its screen.

mod light;
mod pins;

pub(super) use light::{Light, Sleep};
pub(super) use pins::Pins;
