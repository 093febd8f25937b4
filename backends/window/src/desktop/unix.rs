//! Events on X11, and on a desktop that has to be polled, as macOS's is.

use std::time::Duration;

use minifb::{Key, KeyRepeat, MouseButton, MouseMode, Window};
use panel_core::Point;
use panel_runtime::Wake;
use rustix::event::{PollFd, PollFlags, poll};

use super::x11::X11;
use crate::event::Event;
use crate::keypad::KeyRole;

/// How often a desktop other than X11 is asked for events.
const POLL_INTERVAL: Duration = Duration::from_millis(16);

/// Must not outlive its window.
pub(super) struct Events(Option<X11>);

impl Events {
    /// X11 needs nothing before the first window.
    pub(super) fn prepare() {}

    pub(super) fn attach(window: &Window) -> std::io::Result<Self> {
        Ok(Self(X11::attach(window)))
    }

    /// Sleeps until `wake` or the desktop has an event. Returns whether the desktop is still there.
    pub(super) fn sleep(&self, wake: Option<Wake<'_>>, mut timeout: Option<Duration>) -> bool {
        let mut watched = Vec::from_iter(wake.map(|wake| PollFd::from_borrowed_fd(wake, PollFlags::IN)));
        match &self.0 {
            Some(x11) if x11.has_events() => return true,
            Some(x11) => {
                watched.extend(x11.sockets().map(|socket| PollFd::from_borrowed_fd(socket, PollFlags::IN)));
            }
            None => timeout = Some(timeout.unwrap_or(POLL_INTERVAL).min(POLL_INTERVAL)),
        }
        // An interrupted sleep only ends early.
        let _ = poll(&mut watched, timeout.and_then(|timeout| timeout.try_into().ok()).as_ref());
        !watched.iter().any(|socket| socket.revents().intersects(PollFlags::HUP | PollFlags::ERR))
    }

    pub(super) fn take(&self, window: &Window) -> Vec<Event> {
        match &self.0 {
            Some(x11) => std::iter::from_fn(|| x11.next_event()).collect(),
            None => poll_events(window),
        }
    }
}

/// The events of a desktop that has to be polled.
fn poll_events(window: &Window) -> Vec<Event> {
    let mut events = vec![Event::Resized(super::inner_size(window))];
    if let Some((x, y)) = window.get_unscaled_mouse_pos(MouseMode::Pass) {
        let down = window.get_mouse_down(MouseButton::Left);
        events.push(Event::Mouse(down.then_some(Point::new(x as i32, y as i32))));
    }
    let shift = window.is_key_down(Key::LeftShift) || window.is_key_down(Key::RightShift);
    for key in window.get_keys_pressed(KeyRepeat::No) {
        // minifb numbers the digits and then the letters from zero.
        let role = match char::from_digit(key as u32, 36) {
            Some(label) => KeyRole::of(label, shift),
            None => (key == Key::F12).then_some(KeyRole::Screenshot),
        };
        events.extend(role.map(|role| Event::KeyDown(key as u32, role)));
    }
    events.extend(window.get_keys_released().into_iter().map(|key| Event::KeyUp(key as u32)));
    events
}
