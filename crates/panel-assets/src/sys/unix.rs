//! Files on Linux and macOS.

use std::fs::{File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{env, io};

/// A watch on a folder does not get in the way of renaming it.
#[cfg(feature = "watch")]
pub(crate) const WATCHES_HOLD_FOLDERS: bool = false;

/// What tells one version of a file from another, besides its length.
pub(crate) type FileVersion = (u64, [i64; 4]);

pub(crate) fn file_version(file: &Metadata) -> FileVersion {
    (file.ino(), [file.mtime(), file.mtime_nsec(), file.ctime(), file.ctime_nsec()])
}

/// Where the user's programs keep their state.
pub(crate) fn user_state_folder() -> Option<PathBuf> {
    env::home_dir().map(|home| home.join(".local/state"))
}

/// The file whose lock stands for `folder`: the folder itself, so that a read-only one can be locked too.
pub(crate) fn open_lock(folder: &Path) -> io::Result<Option<File>> {
    File::open(folder).map(Some)
}

/// Makes the names in `folder` durable.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    File::open(folder)?.sync_all()
}

/// Runs `operation` once, since another program's open file is never in its way.
pub(crate) fn retry_while_in_use<T>(mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    operation()
}
