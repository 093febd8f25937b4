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
//! let link = Link::tcp(([127, 0, 0, 1], 0).into())?;
//! let runtime = Runtime::new(Config::new(&dialect::DWIN_HMI), NoStorage, link)?;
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
mod desktop;
mod event;
mod keypad;
mod screenshot;

use std::mem::ManuallyDrop;
use std::time::Duration;

use panel_core::Size;
use panel_runtime::{Backend, Error, Finger, Flow, Frame, Input, InputSender, Rotation, Wake};

use crate::canvas::Canvas;
use crate::desktop::Desktop;
use crate::event::Event;
use crate::keypad::{KeyRole, Keypad};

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

impl Window {
    /// Opens a window that fits a picture of `size` once turned, and whose mouse and keyboard go to `input`.
    /// Fails if there is no display.
    pub fn open(title: &str, size: Size, rotation: Rotation, input: InputSender) -> Result<Self, Error> {
        let size = rotation.turn_size(size);
        let desktop = Some(Desktop::open(title, size)?);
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

    /// Like [`Backend::wait`], but sleeps for at most `timeout`, with nothing else to wake it.
    pub fn wait_for(&mut self, timeout: Duration) -> Result<Flow, Error> {
        self.attend(None, Some(timeout))
    }

    /// Sleeps until there is an event, and handles it.
    fn attend(&mut self, wake: Option<Wake<'_>>, timeout: Option<Duration>) -> Result<Flow, Error> {
        let Some(desktop) = &mut self.desktop else { return Ok(Flow::Closed) };
        // Showing a frame also takes in events, which may have left work to do.
        if desktop.is_open() && desktop.size() == self.canvas.size() && !desktop.sleep(wake, timeout) {
            // Xlib ends the process at its next call on a dead connection, even one that closes it.
            let _abandoned = ManuallyDrop::new(self.desktop.take());
            return Ok(Flow::Closed);
        }
        let events = desktop.events();
        let mut stale = self.canvas.size() != desktop.size();
        for event in events {
            match event {
                Event::Exposed => stale = true,
                Event::Destroyed => return Ok(Flow::Closed),
                input => self.take_input(input),
            }
        }
        let Some(desktop) = &mut self.desktop else { return Ok(Flow::Closed) };
        if !desktop.is_open() {
            return Ok(Flow::Closed);
        }
        if stale {
            desktop.present(&mut self.canvas)?;
        }
        Ok(Flow::Continue)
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
                Some(status) => desktop.set_title(&format!("{} - {status}", self.title)),
                None => desktop.set_title(&self.title),
            }
        }
        self.canvas.set_frame(frame);
        desktop.present(&mut self.canvas)
    }

    fn wait(&mut self, wake: Wake<'_>) -> Result<Flow, Error> {
        self.attend(Some(wake), None)
    }
}
