//! A replay as a moving picture.

mod gif;
mod pace;

pub use self::gif::GifWriter;
pub use self::pace::RealTime;
