//! The symbolic link by which hosts find a pseudo-terminal.
//!
//! The system reuses terminal numbers, so a link left by a killed panel may look alive. A lock on
//! the file `.NAME.lock` beside it tells the two apart.

use std::ffi::OsString;
use std::fmt::Display;
use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Error;

const CHOOSE_ANOTHER_PATH: &str = "choose a path in a folder that exists and that you may write to";

/// A claim on a path. Dropping it removes the link.
#[derive(Debug)]
pub(crate) struct Symlink {
    path: PathBuf,
    device: PathBuf,
    lock_path: PathBuf,
    _lock: File,
}

impl Symlink {
    /// Claims `path` for `device`, and clears away a stale link.
    pub(super) fn reserve(path: &Path, device: &Path) -> Result<Self, Error> {
        let occupied = || link_error(path, "something else is there", "remove it, or choose another path");
        if path.symlink_metadata().is_ok_and(|found| !found.is_symlink()) {
            return Err(occupied());
        }
        let mut lock_name = OsString::from(".");
        lock_name.extend([path.file_name().unwrap_or_default(), ".lock".as_ref()]);
        let lock_path = path.with_file_name(lock_name);
        let (lock, lock_existed) = match File::create_new(&lock_path) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => {
                File::open(&lock_path).map(|file| (file, true))
            }
            created => created.map(|file| (file, false)),
        }
        .map_err(|cause| link_error(path, cause, CHOOSE_ANOTHER_PATH))?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(link_error(
                path,
                "another panel is serving it",
                "stop that one, or choose another path",
            ));
        }
        let claim = Self { path: path.into(), device: device.into(), lock_path, _lock: lock };

        if let Ok(target) = fs::read_link(path) {
            let abandoned = lock_existed && target.parent() == device.parent();
            if !(abandoned || target == device || matches!(path.try_exists(), Ok(false))) {
                return Err(occupied());
            }
            fs::remove_file(path).map_err(|cause| link_error(path, cause, CHOOSE_ANOTHER_PATH))?;
        }
        Ok(claim)
    }

    pub(super) fn publish(&self) -> Result<(), Error> {
        std::os::unix::fs::symlink(&self.device, &self.path)
            .map_err(|cause| link_error(&self.path, cause, CHOOSE_ANOTHER_PATH))
    }

    pub(crate) fn remove(&self) {
        if fs::read_link(&self.path).is_ok_and(|target| target == self.device) {
            let _ = fs::remove_file(&self.path);
        }
        let _ = fs::remove_file(&self.lock_path);
    }
}

impl Drop for Symlink {
    fn drop(&mut self) {
        self.remove();
    }
}

fn link_error(path: &Path, cause: impl Display, remedy: &str) -> Error {
    Error::new(format!("make the link {}", path.display()), cause, remedy)
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::symlink;

    use super::*;

    /// A folder with two stand-ins for terminals, and the path for a link.
    fn folder() -> (tempfile::TempDir, [PathBuf; 3]) {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["ours", "theirs", "lcd"].map(|name| folder.path().join(name));
        paths[..2].iter().for_each(|path| fs::write(path, "").unwrap());
        (folder, paths)
    }

    #[test]
    fn the_link_exists_from_publishing_until_the_end() {
        let (folder, [ours, _, link]) = folder();
        let claim = Symlink::reserve(&link, &ours).unwrap();
        assert!(!link.is_symlink());
        claim.publish().unwrap();
        assert_eq!(fs::read_link(&link).unwrap(), ours);
        drop(claim);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn a_dangling_link_is_replaced() {
        let (folder, [ours, _, link]) = folder();
        symlink(folder.path().join("gone"), &link).unwrap();
        let claim = Symlink::reserve(&link, &ours).unwrap();
        claim.publish().unwrap();
        assert_eq!(fs::read_link(&link).unwrap(), ours);
    }

    #[test]
    fn a_link_that_leads_somewhere_is_replaced_only_if_a_dead_panel_left_it() {
        let (folder, [ours, theirs, link]) = folder();
        symlink(&theirs, &link).unwrap();
        assert!(Symlink::reserve(&link, &ours).is_err());
        assert_eq!(fs::read_link(&link).unwrap(), theirs);
        fs::write(folder.path().join(".lcd.lock"), "").unwrap();
        let _claim = Symlink::reserve(&link, &ours).unwrap();
        assert!(!link.is_symlink());
    }
}
