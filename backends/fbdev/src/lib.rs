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

use std::os::fd::{AsFd, BorrowedFd};
use std::path::{Path, PathBuf};

use panel_runtime::{Backend, Error, Flow, Frame, InputSender, Rotation, Viewport};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;

use crate::backlight::Backlight;
use crate::console::Console;
use crate::device::{Device, Screen};
pub use crate::input::Calibration;
use crate::input::Inputs;
use crate::signals::Signals;

/// Which devices to use, and how they are mounted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The framebuffer. The default is the one with the lowest number.
    pub device: Option<PathBuf>,
    /// How far to turn the picture. Touch turns with it.
    pub rotation: Rotation,
    /// The evdev devices to read. With none, every touch screen and keypad is found.
    pub inputs: Vec<PathBuf>,
    /// How the touch sensor lies on the screen.
    pub touch: Calibration,
}

/// A framebuffer and its input devices. Dropping it gives the screen back to the console.
pub struct Fbdev {
    viewport: Viewport,
    inputs: Inputs,
    backlight: Option<Backlight>,
    // Fields drop in this order: the screen is cleared before the console draws on it again, and
    // signals are caught until then.
    screen: Screen,
    _console: Console,
    signals: Signals,
}

impl Fbdev {
    /// Takes over the screen.
    ///
    /// From now on SIGINT, SIGTERM, SIGHUP and the other signals that ask a process to end close the
    /// screen instead, so that the console is restored. They do not regain their default action.
    pub fn open(options: &Options, input: InputSender) -> Result<Self, Error> {
        let device = Device::open(options.device.as_deref())?;
        let number = device.number();
        let viewport = Viewport::new(device.size(), options.rotation);
        let console = Console::find(&device);
        let inputs = Inputs::open(options, device.size(), viewport.touch_map(), input, console.is_in_use())?;
        let signals = Signals::catch().map_err(system)?;
        let console = console.hide();
        let screen = device.map()?;
        let backlight = Backlight::find(Path::new("/sys/class"), number);
        Ok(Self { viewport, inputs, backlight, screen, _console: console, signals })
    }
}

impl Backend for Fbdev {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        self.backlight.take_if(|light| !light.set(frame.backlight));
        self.viewport.set_dimming(!self.backlight.as_ref().is_some_and(Backlight::can_dim));
        for area in self.viewport.update(frame).areas() {
            self.screen.draw(self.viewport.picture().pixels(), *area);
        }
        Ok(())
    }

    fn wait(&mut self, wake: BorrowedFd<'_>) -> Result<Flow, Error> {
        let mut watched: Vec<PollFd<'_>> =
            [wake, self.signals.as_fd()].into_iter().chain(self.inputs.descriptors()).map(readable).collect();
        match poll(&mut watched, None) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(cause) => return Err(system(cause.into())),
        }
        let is_ready = |fd: &PollFd<'_>| !fd.revents().is_empty();
        if is_ready(&watched[1]) {
            Ok(Flow::Closed)
        } else if watched[2..].iter().any(is_ready) {
            Ok(self.inputs.read())
        } else {
            Ok(Flow::Continue)
        }
    }
}

fn readable(fd: BorrowedFd<'_>) -> PollFd<'_> {
    PollFd::from_borrowed_fd(fd, PollFlags::IN)
}

/// A system call has failed that only fails when resources run out.
fn system(cause: std::io::Error) -> Error {
    Error::new("serve the framebuffer", cause, "check the limits on memory, open files and inotify instances")
}
