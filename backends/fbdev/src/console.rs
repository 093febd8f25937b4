//! Keeping the kernel's text console, and its cursor, off the picture.

use std::fs::{self, File};
use std::io;
use std::panic;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use rustix::fs::{Mode, OFlags};

use crate::device::Device;
use crate::sys;

/// A desktop that has the screen takes a moment to give it up.
const SWITCH_TRIES: u32 = 200;
const SWITCH_PAUSE: Duration = Duration::from_millis(10);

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
    Hidden(Arc<Guard>),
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

    /// Whether a person can go on typing there, once the panel has taken its `own` terminal.
    pub(crate) fn is_in_use(&self, own: Option<u32>) -> bool {
        matches!((self, own), (Self::Elsewhere, _) | (Self::Desktop, None))
    }

    /// Hides the text. With an `own` terminal, that is brought to the front first, so that a login prompt
    /// which resets another cannot reach the screen. A terminal that is hidden already is hidden afresh.
    ///
    /// A failure is only a warning, as the panel works with a cursor blinking on it.
    pub(crate) fn hide(&mut self, own: Option<u32>) {
        let guard = match (&*self, own) {
            (Self::Absent | Self::Elsewhere, _) => return,
            (Self::Hidden(guard), _) => guard.hide().map(|()| guard.clone()),
            // A panel that was killed has left its own terminal in front.
            (_, Some(own)) => Guard::new(own, active_terminal().filter(|front| *front != own).unwrap_or(1)),
            (Self::Shown(number), None) => Guard::new(*number, *number),
            (Self::Desktop, None) => {
                return log::warn!(
                    "a desktop has the screen and may cover the panel; stop it, or use --backend window"
                );
            }
        };
        match guard {
            Ok(guard) => *self = Self::Hidden(guard),
            Err(cause) => log::warn!(
                "cannot hide the text console: {cause}; its cursor may show unless panel runs from that \
                 console, as root, or as the packaged service"
            ),
        }
    }
}

/// A terminal in graphics mode. It always goes back to text, and not to the mode it was found in,
/// which restores a console that a killed panel left hidden.
#[derive(Debug)]
pub(crate) struct Guard {
    number: u32,
    /// The terminal to bring to the front afterwards.
    previous: u32,
}

impl Guard {
    fn new(number: u32, previous: u32) -> io::Result<Arc<Self>> {
        // Finds a lack of permission before there is anything to restore.
        set_graphics(number, false)?;
        let guard = Arc::new(Self { number, previous });
        guard.hide()?;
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

    /// Passes through text mode, in which the kernel sets up a framebuffer that is new to it.
    fn hide(&self) -> io::Result<()> {
        set_graphics(self.number, false)?;
        sys::activate(&open(self.number)?, self.number)?;
        for _ in 0..SWITCH_TRIES {
            if active_terminal() == Some(self.number) {
                return set_graphics(self.number, true);
            }
            thread::sleep(SWITCH_PAUSE);
        }
        Err(io::Error::other(format!("tty{} does not come to the front", self.number)))
    }

    fn restore(&self) {
        let restored =
            set_graphics(self.number, false).and_then(|()| sys::activate(&open(self.number)?, self.previous));
        if let Err(cause) = restored {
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

/// Whoever is logged in there owns ttyN. Some systems let the tty group reach it as tty0, while it is in front.
fn open(number: u32) -> io::Result<File> {
    let flags = OFlags::WRONLY | OFlags::NOCTTY | OFlags::CLOEXEC;
    let named = |number| Ok(rustix::fs::open(format!("/dev/tty{number}"), flags, Mode::empty())?.into());
    named(number).or_else(|cause| if active_terminal() == Some(number) { named(0) } else { Err(cause) })
}
