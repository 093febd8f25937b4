//! The graphic pointer, which shows above the picture without changing it.

use super::{Engine, Outcome};
use crate::built;
use crate::op::{Pointer, Polygon, Shape};
use crate::raster::{Canvas, Paint};
use crate::{Area, Color, Instant, Point, Size};

const SIDE: i32 = 16;
const BLINK_MILLIS: u32 = 500;

pub(super) struct Sprite {
    place: Option<(Point, Pointer)>,
    on: bool,
    hidden: bool,
    pub(super) blinks: Option<Instant>,
}

impl Sprite {
    pub(super) const fn new() -> Self {
        Self { place: None, on: true, hidden: false, blinks: None }
    }

    fn area(&self) -> Area {
        self.place.map_or(Area::EMPTY, |(at, _)| Area::at(at, Size::new_equal(SIDE as u32 + 1)))
    }

    pub(super) fn overlay(&self, canvas: &mut Canvas<'_>) {
        let Some((at, pointer)) = self.place.filter(|_| self.on && !self.hidden) else { return };
        let area = self.area();
        let half = SIDE / 2;
        let arrow = [(0, 0), (12, 11), (5, 11), (0, SIDE)].map(|corner| at + Point::from(corner));
        let shapes: &[Shape] = match pointer {
            Pointer::Arrow => &[Shape::Polygon(Polygon::new(&arrow))],
            Pointer::Disc => &[Shape::Rounded(area, Size::new_equal(half as u32))],
            Pointer::Square => &[Shape::Rectangle(area)],
            Pointer::Cross => &[
                Shape::Rectangle(Area { top: at.y + half - 1, bottom: at.y + half + 1, ..area }),
                Shape::Rectangle(Area { left: at.x + half - 1, right: at.x + half + 1, ..area }),
            ],
        };
        for shape in shapes {
            canvas.shape(shape, true, Paint::solid(Color::WHITE));
            canvas.shape(shape, false, Paint::solid(Color::BLACK));
        }
    }
}

impl Engine<'_> {
    pub(super) fn place_pointer(&mut self, at: Point, pointer: Pointer) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let old = self.state.sprite.area();
        self.state.sprite.place = Some((at, pointer));
        self.refresh_overlay(old).and(self.refresh_overlay(self.state.sprite.area()))
    }

    pub(super) fn switch_pointer(&mut self, on: bool, blink: bool) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let blinks = self.after(BLINK_MILLIS).filter(|_| on && blink);
        self.state.sprite = Sprite { on, hidden: false, blinks, ..self.state.sprite };
        self.refresh_overlay(self.state.sprite.area())
    }

    pub(super) fn blink_pointer(&mut self) -> Outcome {
        self.state.sprite.blinks = self.again(self.state.sprite.blinks, BLINK_MILLIS);
        self.state.sprite.hidden ^= true;
        self.refresh_overlay(self.state.sprite.area())
    }
}
