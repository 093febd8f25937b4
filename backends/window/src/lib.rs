//! Shows a panel in a resizable desktop window, with the left mouse button as its touch screen and
//! the keyboard as its keypad. F12 saves a screenshot.
//!
//! ```
//! use panel_core::{Config, NoStorage, Size, dialect};
//! use panel_runtime::{Link, Rotation, Runtime};
//! use panel_window::Window;
//!
//! # // The test stays off an X11 desktop, and ends at once. SAFETY: there is no other thread yet.
//! # unsafe { std::env::remove_var("DISPLAY") };
//! let runtime = Runtime::new(Config::new(&dialect::DWIN_HMI), NoStorage, Link::pty(None)?)?;
//! # runtime.stop_handle().stop();
//! let last = match Window::open("panel", runtime.size(), Rotation::Deg0, runtime.input()) {
//!     Ok(mut window) => runtime.run(Some(&mut window))?,
//!     Err(error) => {
//!         eprintln!("{error}");
//!         runtime.run(None)?
//!     }
//! };
//! assert_eq!(last.size(), Size::new(800, 480));
//! # Ok::<(), panel_runtime::Error>(())
//! ```

mod canvas;
mod event;
mod keypad;
mod screenshot;
#[allow(unsafe_code)]
mod x11;

use std::mem::ManuallyDrop;
use std::os::fd::BorrowedFd;

use minifb::{ScaleMode, WindowOptions};
use panel_core::Size;
use panel_runtime::{Backend, Error, Finger, Flow, Frame, Input, InputSender, Rotation};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::canvas::Canvas;
use crate::event::Event;
use crate::keypad::{KeyRole, Keypad};
use crate::x11::X11;

/// How often a desktop other than X11 is asked for events.
const POLL_INTERVAL: Timespec = Timespec { tv_sec: 0, tv_nsec: 16_000_000 };

const DARK_STATUS: &str = "the screen is dark: its backlight is off or very low";

/// A window that shows the picture as large as fits, between black bars.
pub struct Window {
    /// Emptied when the display server has gone.
    desktop: Option<Desktop>,
    title: String,
    /// What the title bar says after the title.
    status: Option<&'static str>,
    canvas: Canvas,
    /// The size of the window when the mouse last moved in it, which the canvas may be ahead of or behind.
    mouse_window_size: Size,
    finger: Finger,
    keypad: Keypad,
    input: InputSender,
}

struct Desktop {
    /// Uses the window's connection, so it is declared, and dropped, first.
    x11: Option<X11>,
    window: minifb::Window,
}

impl Window {
    /// Opens a window that fits a picture of `size` once turned, and whose mouse and keyboard go to `input`.
    /// Fails if there is no display.
    pub fn open(title: &str, size: Size, rotation: Rotation, input: InputSender) -> Result<Self, Error> {
        let size = rotation.turn_size(size);
        let options =
            WindowOptions { resize: true, scale_mode: ScaleMode::UpperLeft, ..WindowOptions::default() };
        let mut window = minifb::Window::new(title, size.width as usize, size.height as usize, options)
            .map_err(|cause| failure("open a window", &cause))?;
        // The runtime paces the frames.
        window.set_target_fps(0);
        let desktop = Some(Desktop { x11: X11::attach(&window), window });
        let canvas = Canvas::new(size, rotation);
        Ok(Self {
            desktop,
            title: title.into(),
            status: None,
            finger: Finger::new(canvas.touch_map(), input.clone()),
            canvas,
            mouse_window_size: size,
            keypad: Keypad::default(),
            input,
        })
    }

    /// Passes on what a person has done.
    fn take_input(&mut self, event: Event) {
        let send = |input| self.input.send(input);
        match event {
            Event::Mouse(at) => {
                self.canvas.map_touches_in(self.mouse_window_size);
                self.finger.update(at);
            }
            Event::KeyDown(code, role) if self.keypad.press(code, role) => match role {
                KeyRole::Key(number) => send(Input::Key { number, down: true }),
                KeyRole::Screenshot => screenshot::save(self.canvas.picture()),
            },
            Event::KeyUp(code) => self.keypad.release(Some(code)).for_each(send),
            Event::Unfocused => self.keypad.release(None).for_each(send),
            Event::Resized(space) => self.mouse_window_size = space,
            Event::KeyDown(..) | Event::Exposed | Event::Destroyed => {}
        }
    }
}

impl Backend for Window {
    fn show(&mut self, frame: &Frame) -> Result<(), Error> {
        let Some(desktop) = &mut self.desktop else { return Ok(()) };
        let status = if frame.is_dark() { Some(DARK_STATUS) } else { frame.contact.advice() };
        if std::mem::replace(&mut self.status, status) != status {
            match status {
                Some(status) => desktop.window.set_title(&format!("{} - {status}", self.title)),
                None => desktop.window.set_title(&self.title),
            }
        }
        self.canvas.set_frame(frame);
        desktop.present(&mut self.canvas)
    }

    fn wait(&mut self, wake: BorrowedFd<'_>) -> Result<Flow, Error> {
        let Some(desktop) = &mut self.desktop else { return Ok(Flow::Closed) };
        // Showing a frame also takes in events, which may have left work to do.
        if desktop.window.is_open() && desktop.size() == self.canvas.size() && !desktop.sleep(wake) {
            // Xlib ends the process at its next call on a dead connection, even one that closes it.
            let _abandoned = ManuallyDrop::new(self.desktop.take());
            return Ok(Flow::Closed);
        }
        desktop.window.update();
        let mut stale = self.canvas.size() != desktop.size();
        for event in desktop.events() {
            match event {
                Event::Exposed => stale = true,
                Event::Destroyed => return Ok(Flow::Closed),
                input => self.take_input(input),
            }
        }
        let Some(desktop) = &mut self.desktop else { return Ok(Flow::Closed) };
        if !desktop.window.is_open() {
            return Ok(Flow::Closed);
        }
        if stale {
            desktop.present(&mut self.canvas)?;
        }
        Ok(Flow::Continue)
    }
}

impl Desktop {
    fn size(&self) -> Size {
        let (width, height) = self.window.get_size();
        Size::new(width.max(1) as u32, height.max(1) as u32)
    }

    fn present(&mut self, canvas: &mut Canvas) -> Result<(), Error> {
        canvas.paint(self.size());
        let Size { width, height } = canvas.size();
        self.window
            .update_with_buffer(canvas.pixels(), width as usize, height as usize)
            .map_err(|cause| failure("draw in the window", &cause))
    }

    /// Sleeps until `wake` or the desktop has an event. Returns whether the desktop is still there.
    fn sleep(&self, wake: BorrowedFd<'_>) -> bool {
        let mut watched = vec![PollFd::new(&wake, PollFlags::IN)];
        let timeout = match &self.x11 {
            Some(x11) if x11.has_events() => return true,
            Some(x11) => {
                watched.extend(x11.sockets().map(|socket| PollFd::from_borrowed_fd(socket, PollFlags::IN)));
                None
            }
            None => Some(&POLL_INTERVAL),
        };
        // An interrupted sleep only ends early.
        let _ = poll(&mut watched, timeout);
        !watched.iter().any(|socket| socket.revents().intersects(PollFlags::HUP | PollFlags::ERR))
    }

    fn events(&self) -> Vec<Event> {
        match &self.x11 {
            Some(x11) => std::iter::from_fn(|| x11.next_event()).collect(),
            None => event::poll(&self.window, self.size()),
        }
    }
}

fn failure(action: &str, error: &minifb::Error) -> Error {
    let cause = match error {
        // A static program can load no library, whatever is installed.
        minifb::Error::WindowCreate(cause)
            if cfg!(target_feature = "crt-static") && cause.contains("failed to load") =>
        {
            let cause = "this build is statically linked, and has no window";
            return Error::new(action, cause, "use --backend fbdev, or build panel from source");
        }
        minifb::Error::WindowCreate(cause) if cause.contains("XOpenDisplay") => {
            match std::env::var("DISPLAY") {
                Ok(display) if !display.is_empty() => format!("the display {display:?} does not answer"),
                _ => "there is no display (DISPLAY is not set)".into(),
            }
        }
        minifb::Error::WindowCreate(cause) if cause.contains("failed to load") => {
            "the libraries libX11 and libXcursor are not both installed".into()
        }
        minifb::Error::WindowCreate(cause) | minifb::Error::UpdateFailed(cause) => cause.clone(),
        other => other.to_string(),
    };
    Error::new(action, cause, "run on a desktop, or use --backend none to serve without a screen")
}
