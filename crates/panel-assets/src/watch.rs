//! Noticing changes in the asset folder, without polling it.

use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::time::Duration;
use std::{fs, path, thread};

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use crate::sys::WATCHES_HOLD_FOLDERS;

/// How long the folder must be quiet, so that a file is not read while it is being copied.
const QUIET_TIME: Duration = Duration::from_millis(300);
/// How many times to wait for that. A folder that is never quiet is read all the same.
const MAX_WAITS: u32 = 20;

/// Calls `changed` from a thread of its own: once at the start, which covers the time before the
/// watch began, and then after each change. It ends when `changed` returns `false`.
/// See [`Assets::rescan`](crate::Assets::rescan) for what to do in it.
///
/// A folder that cannot be watched gets a warning, since the panel works without.
pub fn watch(folder: &Path, changed: impl FnMut() -> bool + Send + 'static) {
    let folder = folder.to_owned();
    let warn = |folder: &Path, cause: &dyn std::error::Error| {
        log::warn!("cannot watch {}: {cause}; restart the panel after changing its files", folder.display());
    };
    let watched = folder.clone();
    let work = move || follow(&watched, changed).unwrap_or_else(|cause| warn(&watched, &cause));
    if let Err(cause) = thread::Builder::new().name("assets".into()).spawn(work) {
        warn(&folder, &cause);
    }
}

fn follow(folder: &Path, mut changed: impl FnMut() -> bool) -> notify::Result<()> {
    let folder = path::absolute(folder)?;
    let (sender, events) = mpsc::sync_channel(1);
    let mut _watcher = register(&folder, sender.clone())?;
    while changed() && events.recv().is_ok() {
        for _ in 0..MAX_WAITS {
            // Folders may have come, gone or been replaced.
            _watcher = register(&folder, sender.clone())?;
            thread::sleep(QUIET_TIME);
            if events.try_recv().is_err() {
                break;
            }
        }
        // After the last try, a folder may have come that is not watched yet.
        _watcher = register(&folder, sender.clone())?;
    }
    Ok(())
}

/// Watches where assets can be: `folder` and one level down. While it is gone, watches for its return.
fn register(folder: &Path, sender: SyncSender<()>) -> notify::Result<RecommendedWatcher> {
    // An error may mean lost events, so it counts as one. A full channel holds an event already.
    let handler = move |_| _ = sender.try_send(());
    // Without the mask, the panel's own reading of a file would count as a change.
    let mut watcher =
        RecommendedWatcher::new(handler, Config::default().with_event_kinds(EventKindMask::CORE))?;
    if WATCHES_HOLD_FOLDERS && watcher.watch(folder, RecursiveMode::Recursive).is_ok() {
        return Ok(watcher);
    }
    for candidate in folder.ancestors() {
        match watcher.watch(candidate, RecursiveMode::NonRecursive) {
            Ok(()) => break,
            Err(error) if matches!(error.kind, notify::ErrorKind::PathNotFound) => {}
            Err(error) => return Err(error),
        }
    }
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    // A linked file changes where its target is.
    for path in entries.filter(|path| path.is_dir() || path.is_symlink()) {
        match watcher.watch(&path, RecursiveMode::NonRecursive) {
            Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => return Err(error),
            // What has just gone, or cannot be read, holds no assets.
            _ => {}
        }
    }
    Ok(watcher)
}
