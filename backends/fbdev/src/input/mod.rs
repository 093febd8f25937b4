//! Finding touch screens and keypads, as they come and go.

mod calibration;
mod keys;
mod source;
mod touch;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::{Path, PathBuf};

use panel_core::Size;
use panel_runtime::{Error, Finger, Flow, InputSender, TouchMap};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

pub use self::calibration::Calibration;
use self::source::{Report, Source};
use crate::backlight::entries;
use crate::device::{join_group, minor_of};
use crate::{Options, system};

const FOLDER: &str = "/dev/input";
const INPUT_MAJOR: u32 = 13;
/// Lower minor numbers are the old joystick and mouse interfaces.
const FIRST_EVENT_MINOR: u32 = 64;

/// Every input device in use.
pub(crate) struct Inputs {
    /// The devices asked for. With none, all are considered.
    named: Vec<PathBuf>,
    spare_keyboards: bool,
    /// Readable when a device may have appeared.
    arrivals: OwnedFd,
    /// By minor number, as one device has several names.
    sources: BTreeMap<u32, Source>,
    calibration: Calibration,
    screen: Size,
    finger: Finger,
    /// The device that the finger is on.
    touched: Option<u32>,
    sender: InputSender,
}

impl Inputs {
    /// `spare_keyboards` leaves keyboards that are not named to a console that is still in use.
    pub(crate) fn open(
        options: &Options,
        screen: Size,
        map: TouchMap,
        sender: InputSender,
        spare_keyboards: bool,
    ) -> Result<Self, Error> {
        options.inputs.iter().try_for_each(|path| check(path))?;
        let mut inputs = Self {
            named: options
                .inputs
                .iter()
                .map(std::path::absolute)
                .collect::<io::Result<_>>()
                .map_err(system)?,
            spare_keyboards,
            arrivals: inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)
                .map_err(io::Error::from)
                .map_err(system)?,
            sources: BTreeMap::new(),
            calibration: options.touch,
            screen,
            finger: Finger::new(map, sender.clone()),
            touched: None,
            sender,
        };
        // Later refusals are normal: udev grants access a moment after a device appears.
        if let Some(refusal) = inputs.scan() {
            log::warn!("{refusal}");
        }
        Ok(inputs)
    }

    /// What to sleep on.
    pub(crate) fn descriptors(&self) -> impl Iterator<Item = BorrowedFd<'_>> {
        self.sources.values().map(Source::as_fd).chain([self.arrivals.as_fd()])
    }

    /// Passes on whatever has happened, without blocking.
    pub(crate) fn read(&mut self) -> Flow {
        let mut changed = false;
        while rustix::io::read(&self.arrivals, &mut [0; 4096]).is_ok() {
            changed = true;
        }
        for (minor, mut source) in std::mem::take(&mut self.sources) {
            let mut reports = Vec::new();
            let outcome = source.read(&mut reports);
            reports.into_iter().for_each(|report| self.pass_on(minor, report));
            if outcome.is_ok() {
                self.sources.insert(minor, source);
            } else {
                log::info!("the input device \"{}\" has gone", source.name());
                // Another may have its number already.
                changed = true;
            }
        }
        if changed {
            self.scan();
        }
        if self.sources.values().any(Source::is_interrupted) { Flow::Closed } else { Flow::Continue }
    }

    fn pass_on(&mut self, minor: u32, report: Report) {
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
        let mut refusal = None;
        for path in paths {
            let Ok(Some(minor @ FIRST_EVENT_MINOR..)) = minor_of(&path, INPUT_MAJOR) else { continue };
            if self.sources.contains_key(&minor) {
                continue;
            }
            match Source::open(&path) {
                Ok(mut source) if self.wants(&source) => {
                    match source.grab() {
                        Ok(()) => log::info!("reading \"{}\" on {}", source.name(), path.display()),
                        Err(cause) => log::warn!("{}", unusable(&path, &cause)),
                    }
                    self.sources.insert(minor, source);
                }
                Ok(_) => {}
                Err(cause) => refusal = Some(unusable(&path, &cause)),
            }
        }
        refusal
    }

    fn wants(&self, source: &Source) -> bool {
        let is_spared = source.is_touchpad() || (self.spare_keyboards && source.is_keyboard());
        !self.named.is_empty() || (!is_spared && (source.has_touch() || source.has_keypad()))
    }

    /// A folder of devices exists only while it has any, so its parents are watched too.
    fn watch(&self) {
        let arrival = WatchFlags::CREATE | WatchFlags::MOVED_TO | WatchFlags::MASK_ADD;
        for folder in
            self.named.iter().map(PathBuf::as_path).filter_map(Path::parent).chain([Path::new("/dev")])
        {
            let _ = inotify::add_watch(&self.arrivals, folder, arrival);
        }
        let _ = inotify::add_watch(&self.arrivals, FOLDER, arrival | WatchFlags::ATTRIB);
    }
}

/// Fails unless `path` is a device that can serve.
fn check(path: &Path) -> Result<(), Error> {
    let failed = |cause| unusable(path, &cause);
    if !matches!(minor_of(path, INPUT_MAJOR).map_err(failed)?, Some(FIRST_EVENT_MINOR..)) {
        return Err(failed(io::Error::other("it is not an event device")));
    }
    let source = Source::open(path).map_err(failed)?;
    if source.has_touch() || source.has_keypad() {
        Ok(())
    } else {
        Err(failed(io::Error::other(format!("\"{}\" has no touch sensor, digits or letters", source.name()))))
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
