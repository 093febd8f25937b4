//! A screen's backlight, through `/sys/class/backlight`.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use panel_runtime::Frame;

/// A backlight, which goes back to its first level when dropped.
#[derive(Debug)]
pub(crate) struct Backlight {
    brightness: PathBuf,
    max: u32,
    original: u32,
    level: u32,
}

impl Backlight {
    /// The writable backlight of a framebuffer. `classes` is `/sys/class`.
    pub(crate) fn find(classes: &Path, framebuffer: u32) -> Option<Self> {
        let folder = choose(classes, framebuffer)?;
        let max = number(&folder.join("max_brightness")).filter(|max| *max > 0)?;
        let brightness = folder.join("brightness");
        let original = number(&brightness)?;
        File::options().write(true).open(&brightness).inspect_err(|cause| warn(&brightness, cause)).ok()?;
        Some(Self { brightness, max, original, level: original })
    }

    /// Whether it has levels between off and on.
    pub(crate) fn can_dim(&self) -> bool {
        self.max > 1
    }

    /// Takes a [`Frame::backlight`]. Returns whether the backlight still works.
    pub(crate) fn set(&mut self, backlight: u16) -> bool {
        let full = Frame::FULL_BACKLIGHT;
        // Rounded up, so that the faintest light is not off.
        let level = (u64::from(backlight.min(full)) * u64::from(self.max)).div_ceil(full.into());
        self.write(level as u32).inspect_err(|cause| warn(&self.brightness, cause)).is_ok()
    }

    fn write(&mut self, level: u32) -> io::Result<()> {
        if level != self.level {
            fs::write(&self.brightness, level.to_string())?;
            self.level = level;
        }
        Ok(())
    }
}

impl Drop for Backlight {
    fn drop(&mut self) {
        let _ = self.write(self.original);
    }
}

fn warn(brightness: &Path, cause: &io::Error) {
    log::warn!(
        "cannot write {}: {cause}; the picture is dimmed instead, until a udev rule lets this user write it",
        brightness.display()
    );
}

/// A backlight on the framebuffer's own device. A DSI or LVDS panel's is a device apart, so with only
/// one screen any will do, in the order that the kernel recommends.
fn choose(classes: &Path, framebuffer: u32) -> Option<PathBuf> {
    let graphics = classes.join("graphics");
    let screen = graphics.join(format!("fb{framebuffer}/device")).canonicalize().ok();
    let screens = entries(&graphics).filter(|entry| entry.join("dev").exists()).count();
    let is_own = |light: &Path| {
        let device = light.join("device").canonicalize().ok();
        device.zip(screen.as_ref()).is_some_and(|(device, screen)| device.starts_with(screen))
    };
    entries(&classes.join("backlight")).filter(|light| screens == 1 || is_own(light)).min_by_key(|light| {
        // "firmware", "platform" and "raw" happen to sort in that order.
        (!is_own(light), fs::read_to_string(light.join("type")).unwrap_or_default(), light.clone())
    })
}

/// What is in a folder, if it can be read.
pub(crate) fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn number(path: &Path) -> Option<u32> {
    fs::read_to_string(path).ok()?.trim().parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(classes: &Path, name: &str, device: &str, max: u32) -> PathBuf {
        let folder = classes.join(name);
        let device = classes.join("devices").join(device);
        fs::create_dir_all(&folder).and(fs::create_dir_all(&device)).unwrap();
        std::os::unix::fs::symlink(device, folder.join("device")).unwrap();
        for (file, text) in [("dev", "29:0"), ("brightness", "1\n"), ("max_brightness", &format!("{max}\n"))]
        {
            fs::write(folder.join(file), text).unwrap();
        }
        folder.join("brightness")
    }

    #[test]
    fn levels_are_scaled_and_the_first_comes_back() {
        let sys = tempfile::tempdir().unwrap();
        add(sys.path(), "graphics/fb0", "gpu", 0);
        assert!(Backlight::find(sys.path(), 0).is_none());
        let file = add(sys.path(), "backlight/10-0045", "i2c", 255);
        let mut light = Backlight::find(sys.path(), 0).unwrap();
        assert!(light.can_dim());
        for (backlight, level) in [(1000, 255), (1, 1), (0, 0), (200, 51)] {
            assert!(light.set(backlight));
            assert_eq!(number(&file), Some(level));
        }
        drop(light);
        assert_eq!(number(&file), Some(1));
    }

    #[test]
    fn another_screens_backlight_is_left_alone() {
        let sys = tempfile::tempdir().unwrap();
        add(sys.path(), "graphics/fb0", "gpu", 0);
        add(sys.path(), "graphics/fb1", "spi0.0", 0);
        let file = add(sys.path(), "backlight/tft", "spi0.0", 1);
        assert!(Backlight::find(sys.path(), 0).is_none());
        let mut light = Backlight::find(sys.path(), 1).unwrap();
        assert!(!light.can_dim());
        fs::remove_dir_all(file.parent().unwrap()).unwrap();
        assert!(!light.set(0));
    }
}
