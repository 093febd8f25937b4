//! The file operations that the state is built on, and a real folder that carries them out.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::sys::{self, retry_while_in_use};

/// How many bytes are moved at a time.
pub(super) const CHUNK: usize = 64 << 10;

/// One flat folder. A change may be lost in a power cut until it has been synced.
pub(super) trait Disk: Send {
    /// Makes the folder and locks it. Fails with `WouldBlock` if another process has it.
    fn claim(&mut self) -> io::Result<()>;
    fn list(&mut self) -> io::Result<Vec<String>>;
    fn length(&mut self, name: &str) -> io::Result<u64>;
    fn read(&mut self, name: &str, offset: u64, buffer: &mut [u8]) -> io::Result<()>;
    /// Cuts a file to `length`, and makes it if it is missing.
    fn truncate(&mut self, name: &str, length: u64) -> io::Result<()>;
    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()>;
    /// Makes a file's contents durable.
    fn sync(&mut self, name: &str) -> io::Result<()>;
    fn rename(&mut self, from: &str, to: &str) -> io::Result<()>;
    fn remove(&mut self, name: &str) -> io::Result<()>;
    /// Makes the names in the folder durable.
    fn sync_folder(&mut self) -> io::Result<()>;

    /// Frees the room of an unfinished file. One that stays does no harm: its name is used again.
    fn discard(&mut self, name: &str) {
        let _ = self.remove(name);
    }

    fn remove_if_present(&mut self, name: &str) -> io::Result<()> {
        match self.remove(name) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            outcome => outcome,
        }
    }

    /// Passes the first `length` bytes of a file to `take`, a chunk at a time.
    fn scan(&mut self, name: &str, length: u64, take: &mut dyn FnMut(&[u8])) -> io::Result<()> {
        let mut buffer = vec![0; CHUNK];
        for offset in (0..length).step_by(CHUNK) {
            let chunk = &mut buffer[..(length - offset).min(CHUNK as u64) as usize];
            self.read(name, offset, chunk)?;
            take(chunk);
        }
        Ok(())
    }

    /// A free name under which to keep the damaged file `name`.
    fn name_for_damaged(&mut self, name: &str) -> io::Result<String> {
        let taken = self.list()?;
        (1..=taken.len() + 1)
            .map(|number| format!("{name}.damaged-{number}"))
            .find(|aside| !taken.contains(aside))
            .ok_or_else(|| io::ErrorKind::AlreadyExists.into())
    }
}

/// A folder of the file system.
pub(super) struct Folder {
    path: PathBuf,
    /// A folder that has been claimed without it can only be read.
    lock: Option<File>,
}

impl Folder {
    pub(super) fn new(path: &Path) -> Self {
        Self { path: path.into(), lock: None }
    }

    fn open(&self, name: &str, options: &mut OpenOptions) -> io::Result<File> {
        let path = self.path.join(name);
        // Opening a pipe would wait for ever.
        if fs::metadata(&path).is_ok_and(|found| !found.is_file()) {
            return Err(io::Error::other(format!("{name} is not a regular file")));
        }
        retry_while_in_use(|| options.open(&path))
    }

    /// Runs `operation`, which changes the folder and so needs its lock.
    fn change<T>(&self, operation: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        if self.lock.is_none() {
            let cause = "its lock file could not be made when the panel started";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
        }
        operation()
    }
}

/// Makes `path` and its parents, each of them durably.
fn make_folder(path: &Path) -> io::Result<()> {
    let Some(parent) = path.parent().filter(|_| !path.exists()) else { return Ok(()) };
    make_folder(parent)?;
    fs::create_dir_all(path)?;
    sys::sync_folder(parent)
}

impl Disk for Folder {
    fn claim(&mut self) -> io::Result<()> {
        if self.lock.is_none() {
            make_folder(&std::path::absolute(&self.path)?)?;
            if !self.path.is_dir() {
                return Err(io::ErrorKind::NotADirectory.into());
            }
            if let Some(lock) = sys::open_lock(&self.path)? {
                lock.try_lock()?;
                self.lock = Some(lock);
            }
        }
        Ok(())
    }

    fn list(&mut self) -> io::Result<Vec<String>> {
        fs::read_dir(&self.path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }

    fn length(&mut self, name: &str) -> io::Result<u64> {
        Ok(fs::metadata(self.path.join(name))?.len())
    }

    fn read(&mut self, name: &str, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let mut file = self.open(name, File::options().read(true))?;
        file.seek(SeekFrom::Start(offset))?;
        file.read_exact(buffer)
    }

    fn truncate(&mut self, name: &str, length: u64) -> io::Result<()> {
        self.change(|| self.open(name, File::options().write(true).create(true))?.set_len(length))
    }

    fn append(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.change(|| self.open(name, File::options().append(true))?.write_all(bytes))
    }

    fn sync(&mut self, name: &str) -> io::Result<()> {
        self.open(name, File::options().write(true))?.sync_data()
    }

    fn rename(&mut self, from: &str, to: &str) -> io::Result<()> {
        self.change(|| retry_while_in_use(|| fs::rename(self.path.join(from), self.path.join(to))))
    }

    fn remove(&mut self, name: &str) -> io::Result<()> {
        self.change(|| retry_while_in_use(|| fs::remove_file(self.path.join(name))))
    }

    fn sync_folder(&mut self) -> io::Result<()> {
        sys::sync_folder(&self.path)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // Closing is not enough while a child that is being started still shares the descriptor.
        let _ = self.lock.as_ref().map(File::unlock);
    }
}
