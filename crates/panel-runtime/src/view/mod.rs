//! Fitting the panel's picture to a screen, and mapping touches back.

mod color;
pub(crate) mod draw;
mod enlarge;
mod frame;
mod layout;
mod letterbox;
mod notice;
mod rotation;
mod scaler;
mod smoother;
mod touch_map;
mod viewport;

pub(crate) use frame::DARK_BELOW;
pub use frame::Frame;
pub use notice::Notice;
pub use rotation::Rotation;
pub use smoother::Smoother;
pub use touch_map::{Finger, TouchMap};
pub use viewport::Viewport;
