//! From the touch controller's counts to pixels.

use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::primitives::Rectangle;

use crate::{LONG_SIDE, Orientation, Reading, SHORT_SIDE};

const LAST_COLUMN: i32 = SHORT_SIDE as i32 - 1;
const LAST_ROW: i32 = LONG_SIDE as i32 - 1;

/// The counts at the outermost pixels, with the picture in [`Orientation::Portrait`].
/// Exchange two opposite edges to mirror that axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edges {
    /// At column 0.
    pub left: u16,
    /// At column 239.
    pub right: u16,
    /// At row 0.
    pub top: u16,
    /// At row 319.
    pub bottom: u16,
    /// Whether the Y plate runs from left to right, and not the X plate.
    pub swap_axes: bool,
}

impl Default for Edges {
    /// A first guess. Modules differ by a few percent, and in which way their axes run.
    fn default() -> Self {
        Self { left: 300, right: 3800, top: 300, bottom: 3800, swap_axes: false }
    }
}

/// Maps a [`Reading`] to a pixel. It belongs to the module, and holds in every [`Orientation`].
///
/// ```
/// use embedded_graphics_core::prelude::Point;
/// use panel_ili9341::{Calibration, Orientation, Reading};
///
/// // Three crosses were drawn, and this was read at each.
/// let touches = [
///     (Point::new(20, 20), Reading { x: 3500, y: 500 }),
///     (Point::new(300, 20), Reading { x: 3500, y: 3600 }),
///     (Point::new(20, 220), Reading { x: 600, y: 500 }),
/// ];
/// let calibration = Calibration::from_touches(touches, Orientation::Landscape).unwrap();
/// assert_eq!(calibration.locate(Reading { x: 2050, y: 2050 }, Orientation::Landscape), Point::new(160, 120));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calibration {
    /// Three pixels in portrait, and what each reads. Neither the pixels nor the readings are in line.
    anchors: [(Point, Reading); 3],
}

impl Default for Calibration {
    /// That of the default [`Edges`].
    fn default() -> Self {
        Self { anchors: Edges::default().anchors() }
    }
}

impl Calibration {
    /// Scales each axis between its edges. It is `None` if two opposite edges are equal.
    pub fn from_edges(edges: Edges) -> Option<Self> {
        Self::from_touches(edges.anchors(), Orientation::Portrait)
    }

    /// Fits three pixels of a picture in `orientation`, and what was read at each. This also corrects
    /// swapped, mirrored and skewed plates. Choose pixels near three corners.
    ///
    /// It is `None` if a pixel is off the screen, or the pixels or the readings lie on one line.
    pub fn from_touches(touches: [(Point, Reading); 3], orientation: Orientation) -> Option<Self> {
        let screen = Rectangle::new(Point::zero(), orientation.size());
        let mut anchors = touches;
        for (pixel, _) in &mut anchors {
            *pixel = orientation.to_portrait(screen.contains(*pixel).then_some(*pixel)?);
        }
        let [(p, a), (q, b), (r, c)] = anchors;
        (area(p, q, r) != 0 && area(counts(a), counts(b), counts(c)) != 0).then_some(Self { anchors })
    }

    /// The pixel under a reading, in a picture in `orientation`. Beyond an edge, it is the nearest one.
    pub fn locate(&self, reading: Reading, orientation: Orientation) -> Point {
        self.locate_on(reading, orientation, orientation.size())
    }

    /// The same for a display with another number of pixels, whose picture in `orientation` is of `size`.
    /// The calibration's own pixels then stand for places on the glass.
    pub fn locate_on(&self, reading: Reading, orientation: Orientation, size: Size) -> Point {
        let is_portrait = matches!(orientation, Orientation::Portrait | Orientation::PortraitFlipped);
        let sides = if is_portrait { [size.width, size.height] } else { [size.height, size.width] };
        let [columns, rows] = sides.map(|side| side.clamp(1, u16::MAX.into()) as i32);
        let [(p, a), (q, b), (r, c)] = self.anchors;
        let [a, b, c, at] = [a, b, c, reading].map(counts);
        // Each anchor weighs as much as the triangle that the reading makes with the other two.
        let [of_p, of_q, of_r] = [area(at, b, c), area(a, at, c), area(a, b, at)];
        let total = of_p + of_q + of_r;
        let blend = |p, q, r, side: u16, pixels: i32| {
            let sum = of_p * i64::from(p) + of_q * i64::from(q) + of_r * i64::from(r);
            let pixel = (2 * sum + total) * i64::from(pixels) / (2 * total * i64::from(side));
            pixel.clamp(0, (pixels - 1).into()) as i32
        };
        let at = Point::new(blend(p.x, q.x, r.x, SHORT_SIDE, columns), blend(p.y, q.y, r.y, LONG_SIDE, rows));
        orientation.turn(at, Point::new(columns - 1, rows - 1))
    }
}

impl Edges {
    fn anchors(self) -> [(Point, Reading); 3] {
        let reading = |across, down| {
            if self.swap_axes { Reading { x: down, y: across } } else { Reading { x: across, y: down } }
        };
        [
            (Point::zero(), reading(self.left, self.top)),
            (Point::new(LAST_COLUMN, 0), reading(self.right, self.top)),
            (Point::new(0, LAST_ROW), reading(self.left, self.bottom)),
        ]
    }
}

fn counts(reading: Reading) -> Point {
    Point::new(reading.x.into(), reading.y.into())
}

/// Twice the signed area of a triangle.
fn area(a: Point, b: Point, c: Point) -> i64 {
    let u = b - a;
    let v = c - a;
    i64::from(u.x) * i64::from(v.y) - i64::from(u.y) * i64::from(v.x)
}
