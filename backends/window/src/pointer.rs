//! The mouse as a finger.

use panel_core::{Point, Touch};
use panel_runtime::Letterbox;

/// Where the mouse is in the window, and whether its left button is held.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mouse {
    pub(crate) at: Point,
    pub(crate) down: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Pointer {
    down: bool,
    /// The panel pixel being touched. A press on the bars touches none.
    touching: Option<Point>,
}

impl Pointer {
    pub(crate) fn follow(&mut self, mouse: Mouse, letterbox: &Letterbox) -> Option<Touch> {
        match (std::mem::replace(&mut self.down, mouse.down), mouse.down) {
            (_, false) => self.touching.take().map(|_| Touch::Release),
            (false, true) => {
                self.touching = letterbox.to_panel(mouse.at);
                self.touching.map(Touch::Press)
            }
            (true, true) => {
                let at: Point = letterbox.nearest(mouse.at);
                (std::mem::replace(self.touching.as_mut()?, at) != at).then_some(Touch::Move(at))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use panel_core::Size;

    use super::*;

    /// The picture is doubled, with bars 100 wide.
    fn touches(path: &[(i32, i32, bool)]) -> Vec<Touch> {
        let (mut pointer, letterbox) =
            (Pointer::default(), Letterbox::fit(Size::new(320, 240), Size::new(840, 480)));
        path.iter()
            .filter_map(|&(x, y, down)| pointer.follow(Mouse { at: Point::new(x, y), down }, &letterbox))
            .collect()
    }

    #[test]
    fn a_drag_off_the_picture_stays_on_its_edge() {
        assert_eq!(
            touches(&[(120, 40, false), (120, 40, true), (121, 41, true), (-5, 40, true), (-5, 40, false)]),
            [Touch::Press(Point::new(10, 20)), Touch::Move(Point::new(0, 20)), Touch::Release]
        );
    }

    #[test]
    fn a_press_on_a_bar_touches_nothing() {
        assert_eq!(touches(&[(50, 40, true), (200, 40, true), (200, 40, false)]), []);
    }
}
