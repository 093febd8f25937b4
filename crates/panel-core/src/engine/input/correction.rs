//! The affine map from a touch screen's points to the picture's.

use crate::{Io, MAX_SIDE, Point};

const ONE: i64 = 1 << 16;

/// For x and then y: the weights of x and y and an offset, in 65,536ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Correction([[i32; 3]; 2]);

impl Correction {
    pub(crate) const NONE: Self = Self([[ONE as i32, 0, 0], [0, ONE as i32, 0]]);

    pub(crate) fn from_record(record: [u8; 24]) -> Self {
        let words: [[[u8; 4]; 3]; 2] = bytemuck::cast(record);
        Self(words.map(|axis| axis.map(i32::from_le_bytes)))
    }

    pub(crate) fn to_record(self) -> [u8; 24] {
        bytemuck::cast(self.0.map(|axis| axis.map(i32::to_le_bytes)))
    }

    pub(crate) fn apply(self, raw: Point) -> Point {
        let raw = bounded(raw);
        let [x, y] = self.0.map(|axis| {
            let [by_x, by_y, offset] = axis.map(i64::from);
            ((by_x * i64::from(raw.x) + by_y * i64::from(raw.y) + offset + ONE / 2) >> 16) as i32
        });
        Point::new(x, y)
    }

    /// The host's pixel for a point of the touch screen.
    pub(crate) fn locate(self, io: &Io<'_>, raw: Point) -> Point {
        let last = Point::new(io.screen().right, io.screen().bottom);
        io.mirror(self.apply(raw).component_min(last).component_max(Point::zero()))
    }

    /// The least-squares fit through up to five pairs of a touch and its target, if they allow a usable one.
    pub(crate) fn fit(pairs: &[(Point, Point)]) -> Option<Self> {
        let count = pairs.len().max(1) as i64;
        let sum = |term: &dyn Fn([i64; 4]) -> i64| -> i64 {
            pairs
                .iter()
                .map(|&(raw, target)| {
                    term([bounded(raw).x, bounded(raw).y, target.x, target.y].map(i64::from))
                })
                .sum()
        };
        let total = |a| sum(&|values| values[a]);
        let spread = |a, b| sum(&|values| values[a] * values[b]) - total(a) * total(b) / count;
        let determinant = spread(0, 0) * spread(1, 1) - spread(0, 1) * spread(0, 1);
        let weight = |numerator: i64| {
            let weight = match numerator.checked_mul(ONE) {
                Some(scaled) => scaled.checked_div(determinant)?,
                None => numerator.checked_div(determinant / ONE)?,
            };
            (weight.abs() <= 4 * ONE).then_some(weight)
        };
        let axis = |t| {
            let by_x = weight(spread(0, t) * spread(1, 1) - spread(1, t) * spread(0, 1))?;
            let by_y = weight(spread(1, t) * spread(0, 0) - spread(0, t) * spread(0, 1))?;
            let offset = (total(t) * ONE - by_x * total(0) - by_y * total(1)) / count;
            Some([by_x as i32, by_y as i32, offset.try_into().ok()?])
        };
        Some(Self([axis(2)?, axis(3)?]))
    }
}

pub(crate) fn bounded(point: Point) -> Point {
    point.component_max(Point::new_equal(-(MAX_SIDE as i32))).component_min(Point::new_equal(MAX_SIDE as i32))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(targets: &[(i32, i32)], touch: impl Fn(Point) -> Point) -> Option<Correction> {
        Correction::fit(
            &targets.iter().map(|&target| (touch(target.into()), target.into())).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn offset_scale_and_swapped_axes_are_undone() {
        for targets in [
            &[(80, 48), (720, 48), (400, 432)][..],
            &[(0, 0), (4000, 0), (4000, 4000), (0, 4000), (2000, 2000)],
        ] {
            let touch = |at: Point| Point::new(at.y / 2 + 30, 4000 - at.x);
            let correction = fit(targets, touch).unwrap();
            assert_eq!(correction.apply(touch(Point::new(123, 456))), Point::new(123, 456));
            assert_eq!(Correction::from_record(correction.to_record()), correction);
        }
    }

    #[test]
    fn taps_on_one_spot_or_line_make_no_map() {
        let targets = [(80, 48), (720, 48), (400, 432)];
        assert_eq!(fit(&targets, |_| Point::new(5, 5)), None);
        assert_eq!(fit(&targets, |at| Point::new(at.x, 7)), None);
    }
}
