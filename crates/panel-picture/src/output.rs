//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file that is written under another name, and takes its place at [`commit`](Self::commit). If it is
/// dropped first, an earlier file stays as it was. A device or a pipe is written through.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// Its name so far, and the name that it is to have.
    rename: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Starts the file that is to be at `path`, or where a link there leads.
    pub fn create(path: &Path) -> io::Result<Self> {
        let in_place = || Ok(Self { file: File::create(path)?, rename: None });
        let (target, old) = match fs::metadata(path) {
            // `/dev/stdout` may lead to a plain file, which someone else holds open.
            Ok(old) if old.is_file() && !is_descriptor(path) => {
                // Renaming would get round a file's own protection.
                File::options().write(true).open(path)?;
                (fs::canonicalize(path)?, Some(old))
            }
            Err(_) if !path.is_symlink() => (std::path::absolute(path)?, None),
            _ => return in_place(),
        };
        let folder = target.parent().unwrap_or(&target);
        let made = tempfile::Builder::new().prefix(".panel-").make_in(folder, |name| File::create_new(name));
        let (file, name) = match made {
            Ok(made) => made.into_parts(),
            // The file may be writable in a folder that is not.
            Err(cause) if cause.kind() == ErrorKind::PermissionDenied => return in_place(),
            Err(cause) => return Err(cause),
        };
        if let Some(old) = old {
            // Some file systems have no permissions to set.
            let _ = file.set_permissions(old.permissions());
        }
        Ok(Self { file, rename: Some((name, target)) })
    }

    /// Writes `bytes` as the whole file.
    pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = Self::create(path)?;
        file.write_all(bytes)?;
        file.commit()
    }

    /// Gives the file its name.
    pub fn commit(self) -> io::Result<()> {
        let Some((name, target)) = self.rename else { return Ok(()) };
        if target.exists() {
            // A full disk may show only now, while the earlier file can still be kept.
            self.file.sync_data()?;
        }
        drop(self.file);
        Ok(name.persist(target)?)
    }
}

fn is_descriptor(path: &Path) -> bool {
    path.is_symlink() && (path.starts_with("/dev") || path.starts_with("/proc"))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for OutputFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

/// What a user can do about a file that could not be written.
pub fn write_remedy(cause: &io::Error) -> &'static str {
    match cause.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "make room, or write to another disk"
        }
        _ => "choose a place in a folder that exists and is writable",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_file_stays_until_the_commit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        fs::write(&path, "old").unwrap();
        OutputFile::create(&path).unwrap().write_all(b"cut").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"old");
        OutputFile::save(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    #[cfg(unix)]
    fn links_and_permissions_are_those_of_a_plain_write() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let [plain, new, link] = ["plain", "new", "link"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        fs::write(&plain, "").and(OutputFile::save(&new, b"")).unwrap();
        assert_eq!(mode(&new), mode(&plain));

        fs::set_permissions(&plain, fs::Permissions::from_mode(0o640)).and(symlink(&plain, &link)).unwrap();
        OutputFile::save(&link, b"through").unwrap();
        assert!(link.is_symlink() && fs::read(&plain).unwrap() == b"through" && mode(&plain) == 0o640);
    }
}
