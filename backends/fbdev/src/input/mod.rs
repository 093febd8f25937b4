//! Finding touch screens and keypads, as they come and go.

mod calibration;
mod device;
mod keys;
mod thread;
mod touch;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::{Path, PathBuf};

use panel_core::Size;
use panel_runtime::{Error, Finger, Flow, InputSender, Viewport};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

pub use self::calibration::Calibration;
use self::device::{InputDevice, Report};
pub use self::thread::InputThread;
use crate::backlight::entries;
use crate::device::{join_group, minor_of};
use crate::system;

const FOLDER: &str = "/dev/input";
const INPUT_MAJOR: u32 = 13;
/// Lower minor numbers are the old joystick and mouse interfaces.
const FIRST_EVENT_MINOR: u32 = 64;

/// Every input device in use.
pub(crate) struct Inputs {
    /// The devices asked for. With none, all are considered.
    named: Vec<PathBuf>,
    skip_keyboards: bool,
    /// Readable when a device may have appeared.
    hotplug: OwnedFd,
    /// By minor number, as one device has several names.
    devices: BTreeMap<u32, InputDevice>,
    calibration: Calibration,
    screen: Size,
    finger: Finger,
    /// The device that the finger is on.
    touched: Option<u32>,
    sender: InputSender,
}

impl Inputs {
    /// `skip_keyboards` leaves keyboards that are not named to a console that is still in use.
    pub(crate) fn open(
        named: &[PathBuf],
        calibration: Calibration,
        viewport: &Viewport,
        sender: InputSender,
        skip_keyboards: bool,
    ) -> Result<Self, Error> {
        named.iter().try_for_each(|path| check(path))?;
        let mut inputs = Self {
            named: named.iter().map(std::path::absolute).collect::<io::Result<_>>().map_err(system)?,
            skip_keyboards,
            hotplug: inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)
                .map_err(io::Error::from)
                .map_err(system)?,
            devices: BTreeMap::new(),
            calibration,
            screen: viewport.picture().size(),
            finger: Finger::new(viewport.touch_map(), sender.clone()),
            touched: None,
            sender,
        };
        // Later failures are normal: udev grants access a moment after a device appears.
        if let Some(open_error) = inputs.scan() {
            log::warn!("{open_error}");
        }
        Ok(inputs)
    }

    /// Follows a screen that has changed its size.
    pub(crate) fn resize(&mut self, screen: Size) {
        self.screen = screen;
    }

    /// What to sleep on.
    pub(crate) fn descriptors(&self) -> impl Iterator<Item = BorrowedFd<'_>> {
        self.devices.values().map(InputDevice::as_fd).chain([self.hotplug.as_fd()])
    }

    /// Passes on whatever has happened, without blocking.
    pub(crate) fn read(&mut self) -> Flow {
        let mut changed = false;
        while rustix::io::read(&self.hotplug, &mut [0; 4096]).is_ok() {
            changed = true;
        }
        for (minor, mut device) in std::mem::take(&mut self.devices) {
            let mut reports = Vec::new();
            let outcome = device.read(&mut reports);
            reports.into_iter().for_each(|report| self.forward(minor, report));
            if outcome.is_ok() {
                self.devices.insert(minor, device);
            } else {
                log::info!("the input device \"{}\" has gone", device.name());
                // Another may have its number already.
                changed = true;
            }
        }
        if changed {
            self.scan();
        }
        if self.devices.values().any(InputDevice::is_interrupted) { Flow::Closed } else { Flow::Continue }
    }

    fn forward(&mut self, minor: u32, report: Report) {
        match report {
            Report::Key(input) => self.sender.send(input),
            _ if self.touched.is_some_and(|other| other != minor) => {}
            Report::Touched(reading, spans) => {
                self.touched = Some(minor);
                self.finger.update(Some(self.calibration.locate(reading, spans, self.screen)));
            }
            Report::Lifted => {
                self.touched = None;
                self.finger.update(None);
            }
        }
    }

    /// Opens the devices that are new. Returns why one of them could not be.
    fn scan(&mut self) -> Option<Error> {
        self.watch();
        let paths =
            if self.named.is_empty() { entries(FOLDER.as_ref()).collect() } else { self.named.clone() };
        let mut open_error = None;
        for path in paths {
            let Ok(Some(minor @ FIRST_EVENT_MINOR..)) = minor_of(&path, INPUT_MAJOR) else { continue };
            if self.devices.contains_key(&minor) {
                continue;
            }
            match InputDevice::open(&path) {
                Ok(mut device) if self.wants(&device) => {
                    match device.grab() {
                        Ok(()) => log::info!("reading \"{}\" on {}", device.name(), path.display()),
                        Err(cause) => log::warn!("{}", unusable(&path, &cause)),
                    }
                    self.devices.insert(minor, device);
                }
                Ok(_) => {}
                Err(cause) => open_error = Some(unusable(&path, &cause)),
            }
        }
        open_error
    }

    fn wants(&self, device: &InputDevice) -> bool {
        let is_skipped = device.is_touchpad() || (self.skip_keyboards && device.is_keyboard());
        !self.named.is_empty() || (!is_skipped && (device.has_touch() || device.has_keypad()))
    }

    /// A folder of devices exists only while it has any, so its parents are watched too.
    fn watch(&self) {
        let arrival = WatchFlags::CREATE | WatchFlags::MOVED_TO | WatchFlags::MASK_ADD;
        for folder in
            self.named.iter().map(PathBuf::as_path).filter_map(Path::parent).chain([Path::new("/dev")])
        {
            let _ = inotify::add_watch(&self.hotplug, folder, arrival);
        }
        let _ = inotify::add_watch(&self.hotplug, FOLDER, arrival | WatchFlags::ATTRIB);
    }
}

/// Fails unless `path` is a device that can serve.
fn check(path: &Path) -> Result<(), Error> {
    let failed = |cause| unusable(path, &cause);
    if !matches!(minor_of(path, INPUT_MAJOR).map_err(failed)?, Some(FIRST_EVENT_MINOR..)) {
        return Err(failed(io::Error::other("it is not an event device")));
    }
    let device = InputDevice::open(path).map_err(failed)?;
    if device.has_touch() || device.has_keypad() {
        Ok(())
    } else {
        Err(failed(io::Error::other(format!("\"{}\" has no touch sensor, digits or letters", device.name()))))
    }
}

fn unusable(path: &Path, cause: &io::Error) -> Error {
    let action = format!("use the input device {}", path.display());
    let choose = "give --input a /dev/input/eventN listed in /proc/bus/input/devices, or leave it out";
    match cause.kind() {
        ErrorKind::NotFound => Error::new(action, "it does not exist", choose),
        ErrorKind::PermissionDenied => Error::new(action, "permission denied", join_group("input")),
        ErrorKind::ResourceBusy => Error::new(action, "another program has grabbed it", "stop that program"),
        _ => Error::new(action, cause, choose),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_no_input_device_is_named() {
        let folder = tempfile::tempdir().unwrap();
        for (path, cause) in [
            (folder.path().join("event9"), "it does not exist"),
            (folder.path().to_owned(), "it is not an event device"),
            ("/dev/null".into(), "it is not an event device"),
        ] {
            let message = check(&path).unwrap_err().to_string();
            assert!(message.contains(&format!("{}: {cause}; give --input", path.display())), "{message}");
        }
    }
}
