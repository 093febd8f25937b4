//! The opening, writing and closing of a device, from inotify. Other systems tell nothing.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::Path;

use super::presence::Access;

/// A descriptor that is readable once the device has been used.
#[derive(Debug)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(super) struct AccessWatch(OwnedFd);

#[cfg(target_os = "linux")]
impl AccessWatch {
    pub(super) fn new(device: &Path) -> Option<Self> {
        use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

        let watch = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).and_then(|events| {
            inotify::add_watch(&events, device, WatchFlags::OPEN | WatchFlags::MODIFY | WatchFlags::CLOSE)?;
            Ok(Self(events))
        });
        let warn = |cause: &rustix::io::Errno| {
            log::warn!(
                "cannot watch {}: {cause}; a host may get the last one's replies until \
                 fs.inotify.max_user_instances is raised",
                device.display()
            );
        };
        watch.inspect_err(warn).ok()
    }

    /// Yields what has happened since the last call, in order.
    pub(super) fn drain(&self, mut visit: impl FnMut(Access)) {
        use rustix::fs::inotify::{ReadFlags, Reader};

        let mut buffer = [std::mem::MaybeUninit::uninit(); 1024];
        let mut reader = Reader::new(&self.0, &mut buffer);
        while let Ok(event) = reader.next() {
            visit(match event.events() {
                ReadFlags::OPEN => Access::Opened,
                ReadFlags::CLOSE_WRITE | ReadFlags::CLOSE_NOWRITE => Access::Closed,
                // After an overflow too, the master has to be looked at.
                _ => Access::Wrote,
            });
        }
    }
}

#[cfg(not(target_os = "linux"))]
impl AccessWatch {
    pub(super) fn new(_device: &Path) -> Option<Self> {
        None
    }

    pub(super) fn drain(&self, _visit: impl FnMut(Access)) {}
}

impl AsFd for AccessWatch {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
