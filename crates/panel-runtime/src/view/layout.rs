//! Rotation and letterboxing together.

use panel_core::{Point, Size};

use super::Rotation;
use super::letterbox::Letterbox;

/// Where a panel's picture lies on a screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) panel: Size,
    pub(crate) screen: Size,
    pub(crate) rotation: Rotation,
}

impl Layout {
    /// The picture's size once it has been turned.
    pub(crate) fn turned(self) -> Size {
        self.rotation.turn_size(self.panel)
    }

    /// Fits the turned picture on the screen.
    pub(crate) fn letterbox(self) -> Letterbox {
        Letterbox::fit(self.turned(), self.screen)
    }

    /// The panel's coordinates of a pixel of the turned picture.
    pub(crate) fn turn_back(self, point: Point) -> Point {
        self.rotation.inverse().turn(point, self.turned())
    }
}
