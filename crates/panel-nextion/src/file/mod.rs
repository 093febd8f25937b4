//! Reads the vendor's files.

mod error;
mod picture;
mod source;
mod tft_pictures;

pub use error::FileError;
pub use tft_pictures::TftPictures;
