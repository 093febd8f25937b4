//! Fitting the panel's picture to a screen, and mapping touches back.

mod color;
mod frame;
mod layout;
mod letterbox;
mod rotation;
mod scaler;
mod smoother;
mod touch_map;
mod viewport;

pub(crate) use frame::DARK_BELOW;
pub use frame::Frame;
pub use rotation::Rotation;
pub use smoother::Smoother;
pub use touch_map::{Finger, TouchMap};
pub use viewport::Viewport;
