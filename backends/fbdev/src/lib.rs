//! Shows a panel on a Linux framebuffer, with touch and keys from evdev. On other systems the
//! crate is empty.
//!
//! ```
//! use panel_core::{Config, NoStorage, dialect};
//! use panel_fbdev::{Fbdev, Options};
//! use panel_runtime::{Error, Link, Picture, Runtime};
//!
//! fn serve(device: &str) -> Result<Picture, Error> {
//!     let runtime = Runtime::new(Config::new(&dialect::CHUNFUNG), NoStorage, Link::pty(None)?)?;
//!     let mut options = Options::default();
//!     options.device = Some(device.into());
//!     let mut screen = Fbdev::open(&options, runtime.input())?;
//!     runtime.run(Some(&mut screen))
//! }
//!
//! // With "/dev/fb0" it serves until a signal comes. A device that is not there is named.
//! let error = serve("/dev/fb-none").err().unwrap();
//! assert!(error.to_string().contains("/dev/fb-none"));
//! ```

#![cfg(target_os = "linux")]

mod backlight;
mod console;
mod device;
mod format;
mod input;
mod layout;
mod signals;
#[allow(unsafe_code, reason = "ioctl and mmap")]
mod sys;

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::{Path, PathBuf};

use panel_core::Area;
use panel_runtime::{Backend, Error, Flow, Frame, InputSender, Rotation, Viewport};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::io::Errno;

use crate::backlight::Backlight;
use crate::console::Console;
use crate::device::{Device, Screen};
use crate::input::Inputs;
pub use crate::input::{Calibration, InputThread};
use crate::signals::Signals;

/// Which devices to use, and how they are mounted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The framebuffer: its path, or a part of its name in `/sys/class/graphics`. The default is the one
    /// with the lowest number.
    pub device: Option<PathBuf>,
    /// How far to turn the picture. Touch turns with it.
    pub rotation: Rotation,
    /// The evdev devices to read. With none, every touch screen and keypad is found.
    pub inputs: Vec<PathBuf>,
    /// How the touch sensor lies on the screen.
    pub touch: Calibration,
    /// A spare virtual terminal to bring to the front, so that no login prompt shares the screen. The
    /// default is to hide the one that is in front.
    pub terminal: Option<u32>,
}

/// A framebuffer and its input devices. Dropping it gives the screen back to the console.
///
/// A framebuffer that the kernel removes is waited for, and its replacement gets the whole picture.
pub struct Fbdev {
    wanted: PathBuf,
    terminal: Option<u32>,
    viewport: Viewport,
    inputs: Inputs,
    backlight: Option<Backlight>,
    /// Readable when a device has come, gone or changed its permissions.
    hotplug: OwnedFd,
    /// Whether the screen has lost the picture.
    stale: bool,
    // Fields drop in this order: the screen is cleared before the console draws on it again, and
    // signals are caught until then.
    screen: Option<Screen>,
    console: Console,
    continued: Signals,
    terminated: Signals,
}

impl Fbdev {
    /// Takes over the screen.
    ///
    /// From now on SIGINT, SIGTERM, SIGHUP and the other signals that ask a process to end close the
    /// screen instead, so that the console is restored. They do not regain their default action.
    pub fn open(options: &Options, input: InputSender) -> Result<Self, Error> {
        let hotplug = watch_devices().map_err(|cause| system(cause.into()))?;
        let wanted = options.device.clone().unwrap_or_else(device::first);
        let device = Device::open(&wanted)?;
        let viewport = Viewport::new(device.size(), options.rotation);
        let console = Console::find(&device);
        let skip_keyboards = console.is_in_use(options.terminal);
        let mut this = Self {
            wanted,
            terminal: options.terminal,
            inputs: Inputs::open(&options.inputs, options.touch, &viewport, input, skip_keyboards)?,
            viewport,
            backlight: None,
            hotplug,
            stale: false,
            screen: None,
            console,
            continued: Signals::continuing().map_err(system)?,
            terminated: Signals::terminating().map_err(system)?,
        };
        this.attach(device)?;
        Ok(this)
    }

    fn attach(&mut self, device: Device) -> Result<(), Error> {
        let number = device.number();
        self.console.hide(self.terminal);
        let screen = device.map()?;
        self.viewport.resize(screen.size());
        self.inputs.resize(screen.size());
        self.backlight = Backlight::find(Path::new("/sys/class"), number);
        self.screen = Some(screen);
        Ok(())
    }

    /// Lets go of a framebuffer that has been removed, and takes its replacement once that can be opened.
    fn follow_hotplug(&mut self) {
        while rustix::io::read(&self.hotplug, &mut [0; 4096]).is_ok() {}
        if self.screen.take_if(|screen| screen.is_gone()).is_some() {
            log::warn!("the framebuffer {} has gone; waiting for it to return", self.wanted.display());
            self.backlight = None;
        }
        // A failure to open is normal: udev grants access a moment after a device appears.
        if self.screen.is_none()
            && let Ok(device) = Device::open(&self.wanted)
        {
            if !matches!(self.console, Console::Hidden(_)) {
                self.console = Console::find(&device);
            }
            self.stale = self.attach(device).inspect_err(|error| log::warn!("{error}")).is_ok();
        }
    }
}

impl Backend for Fbdev {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        self.backlight.take_if(|light| !light.set(frame.backlight));
        self.viewport.set_dimming(!self.backlight.as_ref().is_some_and(Backlight::can_dim));
        let mut damage = self.viewport.update(frame);
        let picture = self.viewport.picture();
        if std::mem::take(&mut self.stale) {
            damage.add(Area::of(picture.size()));
        }
        if let Some(screen) = &mut self.screen {
            damage.areas().iter().for_each(|area| screen.draw(picture.pixels(), *area));
        }
        Ok(())
    }

    fn wait(&mut self, wake: BorrowedFd<'_>) -> Result<Flow, Error> {
        let own = [wake, self.terminated.as_fd(), self.continued.as_fd(), self.hotplug.as_fd()];
        let mut watched: Vec<_> = own.into_iter().chain(self.inputs.descriptors()).map(readable).collect();
        match poll(&mut watched, None) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(cause) => return Err(system(cause.into())),
        }
        let is_ready = |fd: &PollFd<'_>| !fd.revents().is_empty();
        let [terminated, continued, hotplug] = [1, 2, 3].map(|index| is_ready(&watched[index]));
        let has_input = watched[own.len()..].iter().any(is_ready);
        if terminated {
            return Ok(Flow::Closed);
        }
        if hotplug {
            self.follow_hotplug();
        }
        // Anything may have used the screen while the process was stopped.
        if continued {
            self.continued.reset();
            self.console.hide(self.terminal);
            self.stale = true;
        }
        Ok(if has_input { self.inputs.read() } else { Flow::Continue })
    }

    fn wants_frame(&self) -> bool {
        self.stale
    }
}

fn watch_devices() -> Result<OwnedFd, Errno> {
    let hotplug = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
    inotify::add_watch(&hotplug, "/dev", WatchFlags::CREATE | WatchFlags::DELETE | WatchFlags::ATTRIB)?;
    Ok(hotplug)
}

fn readable(fd: BorrowedFd<'_>) -> PollFd<'_> {
    PollFd::from_borrowed_fd(fd, PollFlags::IN)
}

/// A system call has failed that only fails when resources run out.
fn system(cause: std::io::Error) -> Error {
    Error::new("serve the framebuffer", cause, "check the limits on memory, open files and inotify instances")
}
