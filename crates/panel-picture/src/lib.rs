//! A [`Picture`] of RGB565 pixels: captured from a panel, and read from or written to a PNG file.
//! The crate builds on any system that has `std`.

mod output;
mod picture;
mod png;
mod screenshot;

pub use self::output::{OutputFile, write_remedy};
pub use self::picture::Picture;
pub use self::png::{PngError, save_png_rows};
pub use self::screenshot::Screenshot;
