//! Saving the picture when a key asks for it.

use std::path::PathBuf;

use panel_runtime::Picture;

/// Writes `panel-N.png` in the working directory, with the first N that is free. A failure is only logged.
pub(crate) fn save(picture: &Picture) {
    let path = (1..=u32::MAX)
        .map(|number| PathBuf::from(format!("panel-{number:03}.png")))
        .find(|path| path.symlink_metadata().is_err())
        .unwrap_or_default();
    match picture.save_png(&path) {
        Ok(()) => log::info!("saved the screen as {}", path.display()),
        Err(error) => log::warn!("{error}"),
    }
}
