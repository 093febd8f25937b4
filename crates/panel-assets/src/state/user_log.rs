//! The host's user data: a log of changes, rewritten when most of it is out of date.

use std::io;
use std::path::Path;

use super::disk::{CHUNK, Disk};
use super::draft::Draft;
use super::entry::{self, Contents};
use super::pages::{Change, Pages};

pub(super) const LOG: &str = "user.log";
pub(super) const DRAFT: &str = "user.new";
/// How far the log may outgrow twice its data. Small in tests, so that they meet many rewrites.
const SLACK: u64 = if cfg!(test) { 1 << 10 } else { 1 << 20 };

pub(super) struct UserLog {
    pages: Pages,
    end: u64,
    /// The file is known to stop at `end`, and to have a durable name.
    end_is_durable: bool,
    /// The file has damage, and must be repaired before it is added to.
    damaged: bool,
    /// Where the damaged file has been copied to.
    kept_in: Option<String>,
    /// After a rewrite has failed, how long the log must be for another try.
    retry_at: u64,
}

impl UserLog {
    pub(super) fn load(disk: &mut dyn Disk, folder: &Path) -> io::Result<Self> {
        let Contents { pages, end, damaged } = entry::replay(disk, LOG)?;
        let mut log =
            Self { pages, end, end_is_durable: false, damaged: damaged > 0, kept_in: None, retry_at: 0 };
        if log.damaged {
            // If this fails, the next write tries again and reports why.
            let _ = log.repair(disk);
            log::warn!(
                "{} is damaged: {damaged} bytes of it are left out, so some user data may have an older \
                 value; write it again. The damaged file is kept in {}",
                folder.join(LOG).display(),
                log.kept_in.as_deref().unwrap_or("place"),
            );
        }
        Ok(log)
    }

    pub(super) fn read(&self, address: u32, buffer: &mut [u8]) {
        self.pages.read(address, buffer);
    }

    pub(super) fn write(&mut self, disk: &mut dyn Disk, change: &Change<'_>) -> io::Result<()> {
        if !change.fits() || change.data.len() > entry::MAX_LENGTH {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, "the write is beyond the user data"));
        }
        if self.damaged {
            self.repair(disk)?;
        }
        if !self.end_is_durable {
            disk.truncate(LOG, self.end)?;
            disk.sync(LOG)?;
            disk.sync_folder()?;
            self.end_is_durable = true;
        }
        let entry = entry::encode(change, self.end);
        if let Err(error) = disk.append(LOG, &entry).and_then(|()| disk.sync(LOG)) {
            self.end_is_durable = false;
            let _ = disk.truncate(LOG, self.end);
            return Err(error);
        }
        self.end += entry.len() as u64;
        self.pages.apply(change);

        // The change is durable by now, so a rewrite that fails only costs room.
        if self.end > self.retry_at.max(2 * self.pages.size() + SLACK) {
            self.retry_at = if self.rewrite(disk).is_ok() { 0 } else { self.end + SLACK };
        }
        Ok(())
    }

    /// Copies the damaged file rather than moving it, so that there is a log at every moment.
    fn repair(&mut self, disk: &mut dyn Disk) -> io::Result<()> {
        if self.kept_in.is_none() {
            self.kept_in = Some(copy_aside(disk).inspect_err(|_| disk.discard(DRAFT))?);
        }
        self.rewrite(disk)?;
        self.damaged = false;
        Ok(())
    }

    /// Replaces the log by one with the same data and no history.
    fn rewrite(&mut self, disk: &mut dyn Disk) -> io::Result<()> {
        self.end = write_log(disk, &self.pages).inspect_err(|_| disk.discard(DRAFT))?;
        self.end_is_durable = false;
        Ok(())
    }
}

fn write_log(disk: &mut dyn Disk, pages: &Pages) -> io::Result<u64> {
    let mut draft = Draft::begin(disk, DRAFT)?;
    for change in pages.changes() {
        draft.append(disk, &entry::encode(&change, draft.length()))?;
    }
    let length = draft.length();
    draft.replace(disk, LOG)?;
    Ok(length)
}

fn copy_aside(disk: &mut dyn Disk) -> io::Result<String> {
    let aside = disk.name_for_damaged(LOG)?;
    let length = disk.length(LOG)?;
    let mut draft = Draft::begin(disk, DRAFT)?;
    for offset in (0..length).step_by(CHUNK) {
        let mut chunk = vec![0; (length - offset).min(CHUNK as u64) as usize];
        disk.read(LOG, offset, &mut chunk)?;
        draft.append(disk, &chunk)?;
    }
    draft.replace(disk, &aside)?;
    disk.sync_folder()?;
    Ok(aside)
}
