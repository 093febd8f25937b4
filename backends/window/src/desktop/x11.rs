//! What minifb leaves out on X11: sockets to sleep on, exposure, and clicks and keys too quick to poll.
//!
//! minifb consumes every event on its connection, so these come on a second one.

use std::ffi::{c_int, c_long, c_uint};
use std::os::fd::BorrowedFd;
use std::ptr::{self, NonNull};

use panel_core::{Point, Size};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11_dl::keysym::{XK_F12, XK_KP_0, XK_KP_9};
use x11_dl::xlib::{self, Display, XErrorEvent, XEvent, XKeyEvent, Xlib};

use crate::event::Event;
use crate::keypad::KeyRole;

/// All that minifb still needs. Only one connection may have the buttons.
const THEIR_EVENTS: c_long = xlib::StructureNotifyMask;
const OUR_EVENTS: c_long = xlib::StructureNotifyMask
    | xlib::ExposureMask
    | xlib::FocusChangeMask
    | xlib::KeyPressMask
    | xlib::KeyReleaseMask
    | xlib::ButtonPressMask
    | xlib::ButtonReleaseMask
    | xlib::Button1MotionMask;

/// Control, Alt and Super: with these a key is meant for the desktop.
const SHORTCUT: c_uint = xlib::ControlMask | xlib::Mod1Mask | xlib::Mod4Mask;

/// Must not outlive the window it is attached to, which owns `theirs`.
pub(crate) struct X11 {
    xlib: Xlib,
    theirs: NonNull<Display>,
    ours: NonNull<Display>,
}

impl X11 {
    /// Takes over the window's mouse and keyboard, if it is an X11 window.
    pub(crate) fn attach(window: &minifb::Window) -> Option<Self> {
        let RawDisplayHandle::Xlib(display) = window.display_handle().ok()?.as_raw() else { return None };
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
        let theirs = display.display?.cast();
        let xlib = Xlib::open().ok()?;
        // SAFETY: a null name means the default display, which is the one minifb opened.
        let ours = NonNull::new(unsafe { (xlib.XOpenDisplay)(ptr::null()) })?;
        // SAFETY: both connections are open, and the handler touches nothing.
        unsafe {
            (xlib.XSetErrorHandler)(Some(ignore_error));
            // Without this, a held key seems to come up before each of its repeats.
            (xlib.XkbSetDetectableAutoRepeat)(ours.as_ptr(), xlib::True, ptr::null_mut());
            for (connection, events) in [(theirs, THEIR_EVENTS), (ours, OUR_EVENTS)] {
                (xlib.XSelectInput)(connection.as_ptr(), handle.window, events);
                (xlib.XSync)(connection.as_ptr(), xlib::False);
            }
        }
        Some(Self { xlib, theirs, ours })
    }

    /// Whether Xlib holds events already, in which case the sockets will not announce them.
    pub(crate) fn has_events(&self) -> bool {
        self.is_pending(self.theirs) || self.is_pending(self.ours)
    }

    pub(crate) fn sockets(&self) -> [BorrowedFd<'_>; 2] {
        // SAFETY: each connection, and so its socket, stays open for as long as `self` lives.
        [self.theirs, self.ours].map(|connection| unsafe {
            BorrowedFd::borrow_raw((self.xlib.XConnectionNumber)(connection.as_ptr()))
        })
    }

    /// The next event of interest. Never blocks.
    pub(crate) fn next_event(&self) -> Option<Event> {
        let mouse = |x, y, down: bool| Event::Mouse(down.then_some(Point::new(x, y)));
        while self.is_pending(self.ours) {
            let mut event = XEvent { pad: [0; 24] };
            // SAFETY: the connection is open, and the event's type says which field is in use.
            unsafe {
                (self.xlib.XNextEvent)(self.ours.as_ptr(), &mut event);
                return Some(match event.type_ {
                    kind @ (xlib::ButtonPress | xlib::ButtonRelease)
                        if event.button.button == xlib::Button1 =>
                    {
                        mouse(event.button.x, event.button.y, kind == xlib::ButtonPress)
                    }
                    xlib::MotionNotify => mouse(event.motion.x, event.motion.y, true),
                    xlib::KeyPress => match self.role(event.key) {
                        Some(role) => Event::KeyDown(event.key.keycode, role),
                        None => continue,
                    },
                    xlib::KeyRelease => Event::KeyUp(event.key.keycode),
                    xlib::FocusOut => Event::Unfocused,
                    xlib::ConfigureNotify => {
                        Event::Resized(Size::new(event.configure.width as u32, event.configure.height as u32))
                    }
                    xlib::Expose => Event::Exposed,
                    xlib::DestroyNotify => Event::Destroyed,
                    _ => continue,
                });
            }
        }
        None
    }

    /// Both of a key's symbols count, since some layouts, and the number pad, have digits as the second.
    fn role(&self, mut key: XKeyEvent) -> Option<KeyRole> {
        if key.state & SHORTCUT != 0 {
            return None;
        }
        let shift = key.state & xlib::ShiftMask != 0;
        (0..2).find_map(|level| {
            // SAFETY: the event came from our connection, which is open.
            match unsafe { (self.xlib.XLookupKeysym)(&mut key, level) } as c_uint {
                XK_F12 => Some(KeyRole::Screenshot),
                symbol @ XK_KP_0..=XK_KP_9 => KeyRole::of(char::from_digit(symbol - XK_KP_0, 10)?, shift),
                // The symbols of ASCII characters are their codes.
                symbol => KeyRole::of(u8::try_from(symbol).ok()?.into(), shift),
            }
        })
    }

    fn is_pending(&self, connection: NonNull<Display>) -> bool {
        // SAFETY: the connection is one of the two in `self`, which are open.
        unsafe { (self.xlib.XPending)(connection.as_ptr()) > 0 }
    }
}

impl Drop for X11 {
    fn drop(&mut self) {
        // SAFETY: this connection is ours alone, and is not used again.
        unsafe { (self.xlib.XCloseDisplay)(self.ours.as_ptr()) };
    }
}

/// Xlib's own handler ends the process, for instance on drawing in a window that was just destroyed.
extern "C" fn ignore_error(_: *mut Display, _: *mut XErrorEvent) -> c_int {
    0
}
