//! What a panel on a computer reads and writes: screenshots, and settings as text.

mod screenshot;
pub mod settings;

pub use screenshot::{Screenshot, ScreenshotError};
