//! A [`Picture`] of RGB565 pixels: captured from a panel, and read from or written to a PNG file.
//! The crate builds on any system that has `std`.

mod picture;
mod png;
mod screenshot;

pub use self::picture::Picture;
pub use self::png::PngError;
pub use self::screenshot::Screenshot;
