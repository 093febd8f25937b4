//! What the kernel's files say of this computer. Tests give it a tree of their own.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use panel_runtime::Error;
use rustix::fs::Access;

/// A computer, seen through its root folder. Paths are given as that computer would spell them.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) root: PathBuf,
    /// Whether this user may read and write a file.
    pub(crate) permits: fn(&Path) -> bool,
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
        let permits = |path: &Path| rustix::fs::access(path, Access::READ_OK | Access::WRITE_OK).is_ok();
        Self { root: "/".into(), permits }
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.root.join(path.trim_start_matches('/'))
    }

    pub(crate) fn has(&self, path: &str) -> bool {
        self.path(path).exists()
    }

    pub(crate) fn may_use(&self, path: &str) -> bool {
        (self.permits)(&self.path(path))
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
