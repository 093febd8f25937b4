//! What a panel on a computer reads and writes: screenshots, and settings as text.

mod assets;
mod layout;
mod project;
mod screenshot;
pub mod settings;
mod slots;
mod state;
mod store;

pub use assets::{AssetError, Assets, Inventory, Item, import_key, picture_record};
pub use project::Project;
pub use project::text::read as read_text;
pub use screenshot::{Screenshot, ScreenshotError};
pub use state::{State, StateError};
pub use store::Store;
