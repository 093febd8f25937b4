//! Opening a framebuffer, and drawing on it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use panel_core::{Area, Size};
use panel_runtime::Error;
use rustix::fs::{FlockOperation, flock};
use rustix::io::Errno;

use crate::layout::Layout;
use crate::sys::{self, Mapping};

const FB_MAJOR: u32 = 29;
/// The kernel's limit on framebuffers.
const FB_MAX: u32 = 32;
const CLASS: &str = "/sys/class/graphics";

/// A framebuffer in a mode that can be drawn.
#[derive(Debug)]
pub(crate) struct Device {
    path: PathBuf,
    file: File,
    number: u32,
    size: Size,
}

impl Device {
    /// Opens and locks a framebuffer, given its path or a part of its driver's name.
    pub(crate) fn open(wanted: &Path) -> Result<Self, Error> {
        let path = by_name(CLASS.as_ref(), wanted).unwrap_or_else(|| wanted.to_owned());
        let failed = |cause| open_error(&path, &cause);
        // Opening some other device, such as a serial port, could block or disturb it.
        let Some(number) = minor_of(&path, FB_MAJOR).map_err(failed)? else {
            return Err(Error::new(action(&path), "it is not a framebuffer device", alternatives()));
        };
        let file = File::options().read(true).write(true).open(&path).map_err(failed)?;
        if flock(&file, FlockOperation::NonBlockingLockExclusive) == Err(Errno::WOULDBLOCK) {
            let remedy = "close that program; for the service, run `sudo systemctl stop panel`";
            return Err(Error::new(action(&path), "another program has it", remedy));
        }
        let size = layout(&path, &file)?.size();
        Ok(Self { path, file, number, size })
    }

    /// The N of `/dev/fbN`.
    pub(crate) fn number(&self) -> u32 {
        self.number
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    /// The number of the framebuffer that a virtual terminal draws on, if it draws on any.
    pub(crate) fn framebuffer_of(&self, terminal: u32) -> Option<u32> {
        sys::framebuffer_of(&self.file, terminal)
    }

    /// Call this once the console is hidden, because until then it may pan the screen.
    pub(crate) fn map(self) -> Result<Screen, Error> {
        // Many drivers cannot blank, and so refuse to unblank.
        let _ = sys::unblank(&self.file);
        let layout = layout(&self.path, &self.file)?;
        let memory = Mapping::new(&self.file, layout.length()).map_err(|cause| {
            Error::new(action(&self.path), format!("its memory cannot be mapped: {cause}"), alternatives())
        })?;
        let size = layout.size();
        log::info!("showing on {}, {}x{}", self.path.display(), size.width, size.height);
        Ok(Screen { layout, memory, device: self })
    }
}

/// A framebuffer's visible pixels.
#[derive(Debug)]
pub(crate) struct Screen {
    layout: Layout,
    memory: Mapping,
    device: Device,
}

impl Screen {
    pub(crate) fn size(&self) -> Size {
        self.layout.size()
    }

    /// Whether the kernel has removed the device, as it does when another driver takes the screen.
    pub(crate) fn is_gone(&self) -> bool {
        sys::screen_info(&self.device.file)
            .is_err_and(|cause| Errno::from_io_error(&cause) == Some(Errno::NODEV))
    }

    /// Copies an area of a picture of the screen's size. An SPI screen sends every page of memory that
    /// is written, so nothing else is touched.
    pub(crate) fn draw(&mut self, pixels: &[u16], area: Area) {
        self.layout.draw(pixels, area, |offset, bytes| self.memory.write(offset, bytes));
    }
}

impl Drop for Screen {
    /// Clears the screen, so that old readings are not taken for live ones.
    fn drop(&mut self) {
        if self.is_gone() {
            return;
        }
        let size = self.size();
        self.draw(&vec![0; size.width as usize * size.height as usize], Area::of(size));
    }
}

/// The minor number of `path`, if it is a character device with this major number.
pub(crate) fn minor_of(path: &Path, major: u32) -> io::Result<Option<u32>> {
    let metadata = fs::metadata(path)?;
    let matches = metadata.file_type().is_char_device() && rustix::fs::major(metadata.rdev()) == major;
    Ok(matches.then_some(rustix::fs::minor(metadata.rdev())))
}

/// The remedy for a device that only `group` may open.
pub(crate) fn join_group(group: &str) -> String {
    format!("run `sudo usermod -aG {group} $USER` and log in again")
}

fn layout(path: &Path, file: &File) -> Result<Layout, Error> {
    let (var, fix) = sys::screen_info(file).map_err(|cause| open_error(path, &cause))?;
    Layout::new(&var, &fix, rustix::param::page_size()).map_err(|cause| {
        let remedy = format!(
            "choose a true-colour mode of 16, 24 or 32 bits, as with `fbset -fb {} -depth 16`",
            path.display()
        );
        Error::new(action(path), cause, remedy)
    })
}

fn action(path: &Path) -> String {
    format!("use the framebuffer {}", path.display())
}

fn open_error(path: &Path, cause: &io::Error) -> Error {
    match cause.kind() {
        ErrorKind::NotFound => Error::new(action(path), "it does not exist", alternatives()),
        ErrorKind::PermissionDenied => Error::new(action(path), "permission denied", join_group("video")),
        _ => Error::new(action(path), cause, alternatives()),
    }
}

/// The framebuffer with the lowest number.
pub(crate) fn first() -> PathBuf {
    node(present().next().unwrap_or(0))
}

fn present() -> impl Iterator<Item = u32> {
    (0..FB_MAX).filter(|number| node(*number).exists())
}

fn node(number: u32) -> PathBuf {
    format!("/dev/fb{number}").into()
}

fn name_of(class: &Path, number: u32) -> Option<String> {
    Some(fs::read_to_string(class.join(format!("fb{number}/name"))).ok()?.trim().to_owned())
}

/// The first framebuffer whose name contains `wanted`, unless that is a path. Which number a driver gets
/// can differ from one boot to the next.
fn by_name(class: &Path, wanted: &Path) -> Option<PathBuf> {
    let part = wanted.to_str().filter(|text| !text.contains('/') && !wanted.exists())?.to_lowercase();
    let matches =
        |number: &u32| name_of(class, *number).is_some_and(|name| name.to_lowercase().contains(&part));
    (0..FB_MAX).find(matches).map(node)
}

fn alternatives() -> String {
    let describe = |number| match name_of(CLASS.as_ref(), number) {
        Some(name) => format!("/dev/fb{number} ({name})"),
        None => format!("/dev/fb{number}"),
    };
    let names: Vec<String> = present().map(describe).collect();
    if names.is_empty() {
        "this machine has no framebuffer, so connect the screen or enable its driver, and restart".into()
    } else {
        format!("give --fb one of this machine's: {}", names.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_finds_its_framebuffer_whatever_the_number() {
        let class = tempfile::tempdir().unwrap();
        for (folder, name) in [("fb0", "vc4drmfb\n"), ("fb3", "ili9486drmfb\n")] {
            fs::create_dir(class.path().join(folder)).unwrap();
            fs::write(class.path().join(folder).join("name"), name).unwrap();
        }
        let find = |name: &str| by_name(class.path(), name.as_ref());
        assert_eq!(
            ["ILI9486", "vc4drmfb", "st7796", "./vc4"].map(find),
            [Some(node(3)), Some(node(0)), None, None]
        );
    }

    #[test]
    fn what_is_no_framebuffer_is_named_and_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("notes");
        fs::write(&file, "keep").unwrap();
        for (path, cause) in [
            (folder.path().join("fb9"), "it does not exist"),
            (folder.path().to_owned(), "it is not a framebuffer device"),
            (file.clone(), "it is not a framebuffer device"),
            ("/dev/null".into(), "it is not a framebuffer device"),
        ] {
            let message = Device::open(&path).unwrap_err().to_string();
            assert!(message.contains(&format!("{}: {cause}; ", path.display())), "{message}");
        }
        assert_eq!(fs::read_to_string(file).unwrap(), "keep");
    }
}
