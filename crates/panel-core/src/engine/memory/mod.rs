//! The memory that the host can address.

mod flash;
mod ram;
mod upload;

pub(super) use flash::{read_flash, write_flash};
pub(super) use ram::{draw_curve, read_ram};
pub(super) use upload::Upload;
