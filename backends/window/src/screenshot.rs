//! Saving the picture when a key asks for it.

use std::path::PathBuf;

use panel_assets::Screenshot;
use panel_runtime::Picture;

/// Writes `panel-N.png` in the working directory, with the first N that is free. A failure is only logged.
pub(crate) fn save(picture: &Picture) {
    let path = (1..=u32::MAX)
        .map(|number| format!("panel-{number:03}.png").into())
        .find(|path: &PathBuf| path.symlink_metadata().is_err())
        .unwrap_or_default();
    match Screenshot::from_pixels(picture.size(), picture.pixels().to_vec()).save_png(&path) {
        Ok(()) => log::info!("saved the screen as {}", path.display()),
        Err(error) => log::warn!("{error}"),
    }
}
