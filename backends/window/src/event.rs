//! Events from the desktop.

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
