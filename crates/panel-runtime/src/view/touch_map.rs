//! From a finger on the screen to a touch on the panel.

use std::sync::{Arc, Mutex, PoisonError};

use panel_core::{Point, Touch};

use super::layout::Layout;
use crate::{Input, InputSender};

/// Finds the panel's pixel under a point of the screen, from any thread. It follows its
/// [`Viewport`](crate::Viewport) through every change of size. Until the first frame, the picture is
/// taken to fill the screen.
#[derive(Clone, Debug)]
pub struct TouchMap(Arc<Mutex<Layout>>);

impl TouchMap {
    pub(crate) fn new(layout: Layout) -> Self {
        Self(Arc::new(Mutex::new(layout)))
    }

    /// The panel pixel under the centre of a screen pixel, unless that is on the bars or off the screen.
    pub fn to_panel(&self, point: Point) -> Option<Point> {
        let layout = self.layout();
        Some(layout.turn_back(layout.letterbox().to_panel(point)?))
    }

    /// The panel pixel shown nearest to any point: where a drag is once it has left the picture.
    pub fn nearest(&self, point: Point) -> Point {
        let layout = self.layout();
        layout.turn_back(layout.letterbox().nearest(point))
    }

    pub(crate) fn layout(&self) -> Layout {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn set_layout(&self, layout: Layout) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = layout;
    }
}

/// Turns the positions of one finger on a screen into the panel's presses, moves and releases.
///
/// A press on the bars touches nothing, a drag stops at the picture's edge, and a finger that is dropped lifts.
#[derive(Debug)]
pub struct Finger {
    map: TouchMap,
    input: InputSender,
    down: bool,
    /// The panel pixel being touched.
    touching: Option<Point>,
}

impl Finger {
    /// A lifted finger, whose touches go to `input`.
    pub fn new(map: TouchMap, input: InputSender) -> Self {
        Self { map, input, down: false, touching: None }
    }

    /// The finger is at this pixel of the screen, or is lifted. Only changes are passed on.
    pub fn update(&mut self, at: Option<Point>) {
        if let Some(touch) = self.follow(at) {
            self.input.send(Input::Touch(touch));
        }
    }

    fn follow(&mut self, at: Option<Point>) -> Option<Touch> {
        match (std::mem::replace(&mut self.down, at.is_some()), at) {
            (_, None) => self.touching.take().and(Some(Touch::Release)),
            (false, Some(at)) => {
                self.touching = self.map.to_panel(at);
                self.touching.map(Touch::Press)
            }
            (true, Some(at)) => {
                let at = self.map.nearest(at);
                (std::mem::replace(self.touching.as_mut()?, at) != at).then_some(Touch::Move(at))
            }
        }
    }
}

impl Drop for Finger {
    fn drop(&mut self) {
        self.update(None);
    }
}

#[cfg(test)]
mod tests {
    use panel_core::Size;

    use super::*;
    use crate::Rotation;

    /// The picture is doubled, with bars 100 wide. The finger is dropped at the end.
    fn touches(path: &[Option<(i32, i32)>]) -> Vec<Input> {
        let layout =
            Layout { panel: Size::new(320, 240), screen: Size::new(840, 480), rotation: Rotation::Deg0 };
        let (input, received) = InputSender::channel().unwrap();
        let mut finger = Finger::new(TouchMap::new(layout), input);
        path.iter().for_each(|at| finger.update(at.map(Point::from)));
        drop(finger);
        received.iter().collect()
    }

    #[test]
    fn a_drag_off_the_picture_stays_on_its_edge() {
        assert_eq!(
            touches(&[None, Some((120, 40)), Some((121, 41)), Some((-5, 40)), None, None]),
            [Touch::Press(Point::new(10, 20)), Touch::Move(Point::new(0, 20)), Touch::Release]
                .map(Input::Touch)
        );
    }

    #[test]
    fn a_press_on_a_bar_touches_nothing() {
        assert_eq!(touches(&[Some((50, 40)), Some((200, 40)), None]), []);
    }

    #[test]
    fn a_finger_that_goes_away_lifts() {
        assert_eq!(
            touches(&[Some((100, 0))]),
            [Touch::Press(Point::zero()), Touch::Release].map(Input::Touch)
        );
    }
}
