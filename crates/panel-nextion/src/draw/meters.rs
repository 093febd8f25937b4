//! The components that show a number as a shape.

use alloc::collections::VecDeque;

use panel_core::op::{Figure, Ink, Polygon, Shape};
use panel_core::{Area, Point, Size};

use super::Painter;
use super::components::background;
use crate::model::{Attribute as A, Values};

/// The `wid` or `hig` of a slider that leaves its cursor's size to the module.
const AUTOMATIC: i32 = 255;

/// A slider's geometry, along its track.
pub(crate) struct Track {
    area: Area,
    is_upright: bool,
    cursor: Size,
    /// How far the cursor can move.
    room: i64,
    least: i64,
    /// How many values there are.
    count: i64,
}

impl Track {
    pub(crate) fn of(values: &Values) -> Self {
        let shorter = values[A::W].min(values[A::H]);
        let side = |attribute| if values[attribute] == AUTOMATIC { shorter } else { values[attribute] };
        let is_upright = values[A::Mode] == 1;
        let room = if is_upright { values[A::H] - side(A::Hig) } else { values[A::W] - side(A::Wid) };
        Self {
            area: values.area(),
            is_upright,
            cursor: Size::new(side(A::Wid) as u32, side(A::Hig) as u32),
            room: room.max(0).into(),
            least: values[A::Minval].into(),
            count: (values[A::Maxval] - values[A::Minval] + 1).max(1).into(),
        }
    }

    fn cursor_at(&self, value: i32) -> Area {
        let step = (i64::from(value) - self.least).max(0);
        let along = if step >= self.count - 1 { self.room } else { step * self.room / self.count } as i32;
        let spare = |whole: u32, part: u32| (whole as i32 - part as i32) / 2;
        let size = self.area.size();
        let offset = if self.is_upright {
            Point::new(spare(size.width, self.cursor.width), self.room as i32 - along)
        } else {
            Point::new(along, spare(size.height, self.cursor.height))
        };
        Area::at(self.area.corner() + offset, self.cursor)
    }

    pub(crate) fn value_at(&self, finger: Point) -> i32 {
        let along = if self.is_upright {
            self.area.bottom - finger.y - self.cursor.height as i32 / 2
        } else {
            finger.x - self.area.left - self.cursor.width as i32 / 2
        };
        (self.least + (i64::from(along) * self.count / self.room.max(1)).clamp(0, self.count - 1)) as i32
    }
}

impl Painter<'_, '_> {
    pub(super) fn progress(&mut self, values: &Values) {
        let area = values.area();
        let part = |whole| values[A::Val].clamp(0, 100) * values[whole] / 100;
        let (done, rest) = if values[A::Dez] == 0 {
            let edge = area.left + part(A::W);
            (Area { right: edge - 1, ..area }, Area { left: edge, ..area })
        } else {
            let edge = area.bottom - part(A::H);
            (Area { top: edge + 1, ..area }, Area { bottom: edge, ..area })
        };
        for (part, color, picture) in [(done, A::Pco, A::Ppic), (rest, A::Bco, A::Bpic)] {
            match values[A::Sta] {
                0 => self.fill(part, values.color(color)),
                _ => self.picture(values[picture], area.corner(), part),
            }
        }
    }

    pub(super) fn slider(&mut self, values: &Values) {
        self.background(values.area(), background(values));
        let cursor = Track::of(values).cursor_at(values[A::Val]);
        // Nothing would erase a part outside the track.
        let clip = cursor.intersection(values.area());
        match values[A::Psta] {
            0 => self.fill(clip, values.color(A::Pco)),
            _ => self.picture(values[A::Pic2], cursor.corner(), clip),
        }
    }

    pub(super) fn gauge(&mut self, values: &Values) {
        let area = values.area();
        self.background(area, background(values));
        let degrees = values[A::Val].wrapping_add(values[A::Format]) % 360;
        let (sine, cosine) = libm::sincosf((degrees as f32).to_radians());
        // From the centre, toward the tip and to one side.
        let point = |along: i32, aside: i32| {
            let (along, aside) = (along as f32, aside as f32);
            let [x, y] = [aside * sine - along * cosine, -along * sine - aside * cosine].map(libm::roundf);
            area.corner() + area.size() / 2 + Point::new(x as i32, y as i32)
        };
        let (length, width) = (values[A::H] / 2, values[A::Wid].max(1));
        let (near, far) = (width / 2, width / 2 + 1 - width);
        let corners = [point(0, near), point(length, near), point(length, far), point(0, far)];
        let needle = if width == 1 {
            Shape::Line(corners[0], corners[1])
        } else {
            Shape::Polygon(Polygon::new(&corners))
        };
        self.figure(Figure::solid(needle, Ink::Color(values.color(A::Pco))), area);
    }

    pub(super) fn waveform(&mut self, values: &Values, channels: &[VecDeque<u8>; 4]) {
        let area = values.area();
        self.background(area, background(values));
        if values[A::Sta] == 1 {
            let lines = |gap: A, whole: A| {
                (1..).map(move |line| line * values[gap]).take_while(move |&at| 0 < at && at < values[whole])
            };
            for x in lines(A::Gdw, A::W).map(|at| area.left + at) {
                self.fill(Area { left: x, right: x, ..area }, values.color(A::Gdc));
            }
            for y in lines(A::Gdh, A::H).map(|at| area.bottom - at) {
                self.fill(Area { top: y, bottom: y, ..area }, values.color(A::Gdc));
            }
        }
        // Early editors have no `dis`.
        let scale = if values[A::Dis] == 0 { 100 } else { values[A::Dis] };
        for (points, color) in channels.iter().zip([A::Pco0, A::Pco1, A::Pco2, A::Pco3]) {
            let first = if values[A::Dir] == 0 { area.left } else { area.right + 1 - points.len() as i32 };
            let mut last = None;
            for (x, &point) in (first..).zip(points) {
                let y = (area.bottom - i32::from(point) * scale / 100).max(area.top);
                let from = last.replace(y).unwrap_or(y);
                self.fill(Area::between(Point::new(x, from), Point::new(x, y)), values.color(color));
            }
        }
    }
}
