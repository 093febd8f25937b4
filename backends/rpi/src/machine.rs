//! What the kernel's files say of this computer. Tests give it a tree of their own.

use std::fs;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use panel_runtime::Error;
use rustix::fs::Access;

const POLL_INTERVAL: Duration = Duration::from_millis(40);

/// A computer, seen through its root folder. Paths are given as that computer would spell them.
#[derive(Clone)]
pub(crate) struct Machine {
    pub(crate) root: PathBuf,
    /// Whether this user has some access to a file.
    pub(crate) permits: fn(&Path, Access) -> bool,
    /// Whether a file is a terminal, as a serial port is.
    pub(crate) is_terminal: fn(&Path) -> bool,
    pub(crate) sleep: Arc<dyn Fn(Duration)>,
}

/// A Raspberry Pi.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Model {
    pub(crate) name: String,
    /// Whether the header hangs on the RP1 chip, as in a Pi 5.
    pub(crate) has_rp1: bool,
}

impl Model {
    /// The device through which pins are set and read.
    pub(crate) fn registers(&self) -> &'static str {
        if self.has_rp1 { "/dev/gpiomem0" } else { "/dev/gpiomem" }
    }
}

impl Machine {
    pub(crate) fn this() -> Self {
        let permits = |path: &Path, access| rustix::fs::access(path, access).is_ok();
        Self { root: "/".into(), permits, is_terminal, sleep: Arc::new(thread::sleep) }
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.root.join(path.trim_start_matches('/'))
    }

    pub(crate) fn has(&self, path: &str) -> bool {
        self.path(path).exists()
    }

    pub(crate) fn may_use(&self, path: &str) -> bool {
        (self.permits)(&self.path(path), Access::READ_OK | Access::WRITE_OK)
    }

    pub(crate) fn is_port(&self, path: &str) -> bool {
        (self.is_terminal)(&self.path(path))
    }

    pub(crate) fn may_write(&self, path: &str) -> bool {
        (self.permits)(&self.path(path), Access::WRITE_OK)
    }

    /// Waits for the kernel or udev to make `is_ready` true, for about as long as `patience`.
    pub(crate) fn wait_for(&self, patience: Duration, is_ready: impl Fn() -> bool) {
        for _ in 0..patience.as_millis() / POLL_INTERVAL.as_millis() {
            if is_ready() {
                return;
            }
            (self.sleep)(POLL_INTERVAL);
        }
    }

    /// A file's text, which is empty if it cannot be read.
    pub(crate) fn text(&self, path: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(path)).unwrap_or_default()).into_owned()
    }

    /// The last part of where a symbolic link points.
    pub(crate) fn link(&self, path: &str) -> Option<String> {
        Some(fs::read_link(self.path(path)).ok()?.file_name()?.to_string_lossy().into_owned())
    }

    /// The paths in a folder whose names start with `prefix`, in order.
    pub(crate) fn list(&self, folder: &str, prefix: &str) -> Vec<String> {
        let mut paths: Vec<String> = fs::read_dir(self.path(folder))
            .into_iter()
            .flatten()
            .filter_map(|entry| {
                let name = entry.ok()?.file_name().into_string().ok()?;
                name.starts_with(prefix).then(|| format!("{folder}/{name}"))
            })
            .collect();
        paths.sort();
        paths
    }

    pub(crate) fn model(&self) -> Option<Model> {
        let name = self.text("/sys/firmware/devicetree/base/model");
        let has_rp1 = self.text("/sys/firmware/devicetree/base/compatible").contains("brcm,bcm2712");
        name.starts_with("Raspberry Pi")
            .then(|| Model { name: name.trim_end_matches(['\0', '\n']).to_owned(), has_rp1 })
    }

    /// The model, or why `action` is impossible here.
    pub(crate) fn require_pi(&self, action: &str, otherwise: &str) -> Result<Model, Error> {
        self.model().ok_or_else(|| Error::new(action, "this computer is not a Raspberry Pi", otherwise))
    }

    /// How to get permission to use a file. A Pi gives such files to the group `usual`.
    pub(crate) fn permission_remedy(&self, path: &str, usual: &str) -> String {
        match self.group_of(path) {
            Some(group) => format!("run `sudo usermod -aG {group} $USER`, then log in again"),
            None => format!("only root may use it, so add a udev rule that gives it to the group {usual}"),
        }
    }

    /// The group that may write a file, unless that is root's.
    fn group_of(&self, path: &str) -> Option<String> {
        const GROUP_WRITE: u32 = 0o020;
        let file = fs::metadata(self.path(path)).ok()?;
        self.text("/etc/group").lines().find_map(|line| {
            let (name, rest) = line.split_once(':')?;
            let owns = rest.split(':').nth(1)?.parse() == Ok(file.gid());
            (owns && name != "root" && file.mode() & GROUP_WRITE != 0).then(|| name.to_owned())
        })
    }
}

/// It does not open the device, since that resets some boards.
fn is_terminal(path: &Path) -> bool {
    /// The major number of `/dev/null` and its like.
    const MEMORY_DEVICES: u32 = 1;
    let Some(file) = fs::metadata(path).ok().filter(|file| file.file_type().is_char_device()) else {
        return false;
    };
    let (major, minor) = (rustix::fs::major(file.rdev()), rustix::fs::minor(file.rdev()));
    // A pseudo-terminal has no entry, and a container may have no sysfs.
    fs::read_link(format!("/sys/dev/char/{major}:{minor}/subsystem"))
        .map_or(major != MEMORY_DEVICES, |subsystem| subsystem.ends_with("tty"))
}
