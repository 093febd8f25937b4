//! Bands between two circles.

use super::angle::{Sector, reach};
use super::{Canvas, Paint};
use crate::op::Shape;
use crate::{Point, Size};

impl Canvas<'_> {
    /// The band from `radius` out to `radius + width`, between two angles and with round ends.
    pub(super) fn ring(
        &mut self,
        centre: Point,
        (radius, width): (u16, u16),
        (start, sweep): (u16, u16),
        paint: Paint,
    ) {
        if sweep == 0 {
            return;
        }
        let (sector, outer): (Sector, i32) =
            (Sector::new(start, sweep), i32::from(radius) + i32::from(width));
        // How far the row `dy` from the centre reaches, in a circle whose diameter is `across`.
        let half_row = |across: i32, dy: i32| -> Option<i32> {
            let square: i64 = i64::from(across.max(0)).pow(2) - 4 * i64::from(dy).pow(2);
            (square > 0).then(|| (square.unsigned_abs().isqrt() / 2) as i32)
        };
        for y in self.clip().top..=self.clip().bottom {
            let Some(far) = half_row(2 * outer + 1, y - centre.y) else { continue };
            let near: i32 = half_row(2 * i32::from(radius) - 1, y - centre.y).map_or(0, |hole| hole + 1);
            for (left, right) in [(-far, -near.max(1)), (near, far)] {
                self.runs(centre.x + left, centre.x + right, y, |x| {
                    if sector.contains(Point::new(x, y) - centre) { paint } else { Paint::NONE }
                });
            }
        }
        for angle in
            [u32::from(start), u32::from(start) + u32::from(sweep)].into_iter().filter(|_| sweep < 720)
        {
            let middle: Point = centre + reach(angle, radius.saturating_add(width / 2));
            self.shape(&Shape::ellipse(middle, Size::new_equal((width / 2).into())), true, paint);
        }
    }
}
