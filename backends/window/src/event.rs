//! Events from the desktop.

use minifb::{Key, KeyRepeat, MouseButton, MouseMode};
use panel_core::{Point, Size};

use crate::keypad::KeyRole;

pub(crate) enum Event {
    /// Where the mouse is in the window, if its left button is held.
    Mouse(Option<Point>),
    /// The key with this code of the desktop's is down.
    KeyDown(u32, KeyRole),
    KeyUp(u32),
    /// Keys that are let go from now on will not be reported.
    Unfocused,
    /// Later positions of the mouse are in a window of this size.
    Resized(Size),
    Exposed,
    Destroyed,
}

/// The events of a desktop that has to be polled.
pub(crate) fn poll(window: &minifb::Window, size: Size) -> Vec<Event> {
    let mut events = vec![Event::Resized(size)];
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
