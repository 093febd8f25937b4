//! Files on Windows.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_INVALID_FUNCTION, ERROR_INVALID_PARAMETER, ERROR_NOT_SUPPORTED,
    ERROR_SHARING_VIOLATION, WIN32_ERROR,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_ADD_SUBDIRECTORY, FILE_FLAG_BACKUP_SEMANTICS};

/// While a folder is watched, the one that it is in cannot be renamed.
#[cfg(feature = "watch")]
pub(crate) const WATCHES_HOLD_FOLDERS: bool = true;

/// Windows cannot lock a folder, so this empty file in it is locked instead.
const LOCK_FILE: &str = "panel.lock";
/// The pauses between tries, in milliseconds: half a second in all.
const RETRY_PAUSES: [u64; 6] = [5, 15, 30, 50, 150, 250];

/// What tells one version of a file from another, besides its length.
pub(crate) type FileVersion = (u32, [u64; 2]);

pub(crate) fn file_version(file: &Metadata) -> FileVersion {
    (file.file_attributes(), [file.creation_time(), file.last_write_time()])
}

/// Where the user's programs keep their state.
pub(crate) fn user_state_folder() -> Option<PathBuf> {
    let named = env::var_os("LOCALAPPDATA").map(PathBuf::from).filter(|folder| folder.is_absolute());
    named.or_else(|| Some(env::home_dir()?.join(r"AppData\Local")))
}

/// The file whose lock stands for `folder`. `None` if there is none, and the folder takes no new file.
pub(crate) fn open_lock(folder: &Path) -> io::Result<Option<File>> {
    let path = folder.join(LOCK_FILE);
    // Reading is enough to hold a lock.
    match retry_while_in_use(|| File::open(&path)) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            Ok(File::options().write(true).create(true).truncate(false).open(&path).ok())
        }
        opened => opened.map(Some),
    }
}

/// Makes the names in `folder` durable.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    // A flush needs some right to write, and users have this one even in `C:\`.
    let mut options = File::options();
    options.access_mode(FILE_ADD_SUBDIRECTORY).custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    match options.open(folder)?.sync_all() {
        // A network share has no such call: its server looks after its folders.
        Err(error)
            if is_any(&error, &[ERROR_INVALID_FUNCTION, ERROR_INVALID_PARAMETER, ERROR_NOT_SUPPORTED]) =>
        {
            Ok(())
        }
        outcome => outcome,
    }
}

/// Virus scanners and indexers open each new file for a moment, during which it cannot be replaced.
pub(crate) fn retry_while_in_use<T>(mut operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for pause in RETRY_PAUSES {
        match operation() {
            Err(error) if is_any(&error, &[ERROR_SHARING_VIOLATION, ERROR_ACCESS_DENIED]) => {
                thread::sleep(Duration::from_millis(pause));
            }
            outcome => return outcome,
        }
    }
    operation()
}

fn is_any(error: &io::Error, codes: &[WIN32_ERROR]) -> bool {
    error.raw_os_error().is_some_and(|code| codes.contains(&code.cast_unsigned()))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_is_replaced_once_a_scanner_lets_go_of_it() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| folder.path().join(name));
        fs::write(&old, "old").and(fs::write(&new, "new")).unwrap();
        let mut scanner = Some(File::options().read(true).share_mode(0).open(&old).unwrap());
        let mut tries = 0;
        retry_while_in_use(|| {
            tries += 1;
            fs::rename(&new, &old).inspect_err(|_| drop(scanner.take()))
        })
        .unwrap();
        assert!(tries > 1);
        assert_eq!(fs::read(&old).unwrap(), b"new");
    }
}
