//! What the shared widgets need from a command set.

use crate::geometry::{Point, Rect};
use crate::theme::{Color, Style};

/// A batch of frames that can fill rectangles and draw text.
pub(crate) trait Canvas {
    fn fill(&mut self, color: Color, areas: &[Rect]);

    /// Draws one line of text, cell backgrounds included, and returns where the next would start.
    fn text(&mut self, style: Style, at: Point, text: &str) -> Point;
}
