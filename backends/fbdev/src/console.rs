//! Keeping the kernel's text console, and its cursor, off the picture.

use std::fs::{self, File};
use std::io;
use std::panic;
use std::sync::Arc;

use rustix::fs::{Mode, OFlags};

use crate::device::Device;
use crate::sys;

/// The virtual terminal in front, as it concerns one framebuffer.
#[derive(Debug)]
pub(crate) enum Console {
    /// The kernel has no virtual terminals.
    Absent,
    /// It shows on another screen.
    Elsewhere,
    /// A desktop has it.
    Desktop,
    /// The terminal of this number shows on this screen.
    Shown(u32),
    /// Its text is not drawn until this is dropped.
    Hidden { _guard: Arc<Guard> },
}

impl Console {
    pub(crate) fn find(device: &Device) -> Self {
        let Some(number) = active_terminal() else { return Self::Absent };
        if device.framebuffer_of(number).is_some_and(|other| other != device.number()) {
            return Self::Elsewhere;
        }
        match open(number).and_then(|terminal| sys::is_controlled(&terminal)) {
            Ok(true) => Self::Desktop,
            _ => Self::Shown(number),
        }
    }

    /// Whether a person can go on typing there.
    pub(crate) fn is_in_use(&self) -> bool {
        matches!(self, Self::Elsewhere | Self::Desktop)
    }

    /// A failure is only a warning, as the panel works with a cursor blinking on it.
    pub(crate) fn hide(self) -> Self {
        match self {
            Self::Shown(number) => match Guard::new(number) {
                Ok(guard) => Self::Hidden { _guard: guard },
                Err(cause) => {
                    log::warn!(
                        "cannot hide the text console: {cause}; its cursor may show unless panel runs from \
                         that console, as root, or in the tty group with CAP_SYS_TTY_CONFIG"
                    );
                    self
                }
            },
            Self::Desktop => {
                log::warn!(
                    "a desktop has the screen and may cover the panel; stop it, or use --backend window"
                );
                self
            }
            _ => self,
        }
    }
}

/// A terminal in graphics mode. It always goes back to text, and not to the mode it was found in,
/// which restores a console that a killed panel left hidden.
#[derive(Debug)]
pub(crate) struct Guard(u32);

impl Guard {
    fn new(number: u32) -> io::Result<Arc<Self>> {
        set_graphics(number, true)?;
        let guard = Arc::new(Self(number));
        // A panic that unwinds drops the guard; one that aborts needs a hook.
        if cfg!(panic = "abort") {
            let weak = Arc::downgrade(&guard);
            let previous = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                if let Some(guard) = weak.upgrade() {
                    guard.restore();
                }
                previous(info);
            }));
        }
        Ok(guard)
    }

    fn restore(&self) {
        if let Err(cause) = set_graphics(self.0, false) {
            log::warn!("cannot restore the text console: {cause}; start and stop panel once as root");
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.restore();
    }
}

fn active_terminal() -> Option<u32> {
    fs::read_to_string("/sys/class/tty/tty0/active").ok()?.trim().strip_prefix("tty")?.parse().ok()
}

/// The terminal is opened afresh, because a login there hangs up every descriptor of it.
fn set_graphics(number: u32, on: bool) -> io::Result<()> {
    sys::set_graphics(&open(number)?, on)
}

/// Whoever is logged in there owns ttyN. The tty group can reach it as tty0, while it is in front.
fn open(number: u32) -> io::Result<File> {
    let flags = OFlags::WRONLY | OFlags::NOCTTY | OFlags::CLOEXEC;
    let named = |number| Ok(rustix::fs::open(format!("/dev/tty{number}"), flags, Mode::empty())?.into());
    named(number).or_else(|_| named(0))
}
