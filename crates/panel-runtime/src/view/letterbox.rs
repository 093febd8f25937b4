//! Fitting the panel's picture on a screen of another size.

use panel_core::{Area, Point, Size};

/// The picture, as large as fits with its shape kept, in the middle of a screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Letterbox {
    panel: Size,
    area: Area,
}

impl Letterbox {
    /// Fits a picture of size `panel` on `screen`. A side of zero counts as one pixel.
    pub(crate) fn fit(panel: Size, screen: Size) -> Self {
        let least = Size::new(1, 1);
        let panel = panel.component_max(least);
        let screen = screen.component_max(least);
        let scaled = |side, to, from| {
            (u64::from(side) * u64::from(to) / u64::from(from)).clamp(1, u32::MAX.into()) as u32
        };
        let size = screen.component_min(Size::new(
            scaled(panel.width, screen.height, panel.height),
            scaled(panel.height, screen.width, panel.width),
        ));
        Self { panel, area: Area::at(Point::zero() + (screen - size) / 2, size) }
    }

    /// The part of the screen that the picture covers.
    pub(crate) fn area(&self) -> Area {
        self.area
    }

    /// The panel pixel shown at a point of the screen, unless that is on the bars.
    pub(crate) fn to_panel(self, point: Point) -> Option<Point> {
        self.area.contains(point).then(|| self.nearest(point))
    }

    /// The panel pixel shown nearest to any point: where a drag is once it has left the picture.
    pub(crate) fn nearest(&self, point: Point) -> Point {
        // A screen pixel shows whatever lies under its centre.
        let along = |at: i32, first, last, side| {
            let centre = 2 * i64::from(at.clamp(first, last) - first) + 1;
            (centre * i64::from(side) / (2 * i64::from(last - first + 1))) as i32
        };
        Point::new(
            along(point.x, self.area.left, self.area.right, self.panel.width),
            along(point.y, self.area.top, self.area.bottom, self.panel.height),
        )
    }

    /// An area of the screen that holds every pixel showing part of the panel's `area`.
    pub(crate) fn to_screen(self, area: Area) -> Area {
        let area = area.intersection(Area::of(self.panel));
        if area.is_empty() {
            return Area::EMPTY;
        }
        let along = |first, last, to: u32, from: u32| {
            let to = u64::from(to);
            let from = u64::from(from);
            ((first as u64 * to / from) as i32, ((last as u64 + 1) * to).div_ceil(from) as i32 - 1)
        };
        let shown = self.area.size();
        let (left, right) = along(area.left, area.right, shown.width, self.panel.width);
        let (top, bottom) = along(area.top, area.bottom, shown.height, self.panel.height);
        Area::new(left, top, right, bottom).moved(self.area.corner())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bars_go_where_the_screen_has_room_to_spare() {
        let fit = |width, height| Letterbox::fit(Size::new(800, 480), Size::new(width, height)).area();
        assert_eq!(fit(800, 480), Area::new(0, 0, 799, 479));
        assert_eq!(fit(1920, 1080), Area::new(60, 0, 1859, 1079));
        assert_eq!(fit(320, 240), Area::new(0, 24, 319, 215));
        assert_eq!(fit(0, 0), Area::new(0, 0, 0, 0));
    }

    #[test]
    fn points_map_back_and_bars_do_not() {
        let letterbox = Letterbox::fit(Size::new(320, 240), Size::new(840, 480));
        assert_eq!(letterbox.to_panel(Point::new(100, 0)), Some(Point::new(0, 0)));
        assert_eq!(letterbox.to_panel(Point::new(739, 479)), Some(Point::new(319, 239)));
        assert_eq!(letterbox.to_panel(Point::new(99, 10)), None);
        assert_eq!(letterbox.nearest(Point::new(i32::MAX, i32::MIN)), Point::new(319, 0));
    }

    #[test]
    fn damage_covers_every_screen_pixel_that_shows_it() {
        for (width, height) in [(5, 3), (13, 7), (14, 9), (41, 50)] {
            let letterbox = Letterbox::fit(Size::new(13, 7), Size::new(width, height));
            let area = letterbox.area();
            for point in
                (area.top..=area.bottom).flat_map(|y| (area.left..=area.right).map(move |x| Point::new(x, y)))
            {
                let pixel = letterbox.nearest(point);
                assert!(letterbox.to_screen(Area::between(pixel, pixel)).contains(point));
            }
        }
    }
}
