//! Angles in half degrees, clockwise from 3 o'clock, without floating point at run time.

use crate::Point;

const TURN: u32 = 720;
const QUARTER: u32 = TURN / 4;
/// The length of [`direction`]'s vectors.
const UNIT: i32 = 1 << 14;

const SINES: [u16; QUARTER as usize + 1] = {
    let mut table = [0; QUARTER as usize + 1];
    let mut index = 0;
    while index < table.len() {
        let x = index as f64 * core::f64::consts::TAU / TURN as f64;
        let square = x * x;
        // Taylor's series to x⁹ is within 4e-6 here.
        let sine =
            x * (1.0 - square / 6.0 * (1.0 - square / 20.0 * (1.0 - square / 42.0 * (1.0 - square / 72.0))));
        table[index] = (sine * UNIT as f64 + 0.5) as u16;
        index += 1;
    }
    table
};

fn direction(angle: u32) -> Point {
    let within = (angle % QUARTER) as usize;
    let sine = SINES[within].into();
    let cosine = SINES[QUARTER as usize - within].into();
    match angle / QUARTER % 4 {
        0 => Point::new(cosine, sine),
        1 => Point::new(-sine, cosine),
        2 => Point::new(-cosine, -sine),
        _ => Point::new(sine, -cosine),
    }
}

/// `offset` turned clockwise about the origin, to the nearest pixel.
pub(crate) fn rotated(offset: Point, angle: u32) -> Point {
    let [x, y, cosine, sine] = [offset.x, offset.y, direction(angle).x, direction(angle).y].map(i64::from);
    let round = |scaled: i64| (scaled + i64::from(UNIT / 2)).div_euclid(UNIT.into()) as i32;
    Point::new(round(x * cosine - y * sine), round(x * sine + y * cosine))
}

/// The offset of `length` pixels at `angle`, in half degrees clockwise from 3 o'clock.
pub fn reach(angle: u32, length: u16) -> Point {
    let scale = |unit: i32| (unit * i32::from(length) + UNIT / 2).div_euclid(UNIT);
    Point::new(scale(direction(angle).x), scale(direction(angle).y))
}

/// The wedge between two rays from the origin.
#[derive(Clone, Copy)]
pub(super) struct Sector {
    from: Point,
    to: Point,
    sweep: u32,
}

impl Sector {
    pub(super) fn new(start: u16, sweep: u16) -> Self {
        let start = start.into();
        let sweep = sweep.into();
        Self { from: direction(start), to: direction(start + sweep), sweep }
    }

    /// The columns of row `y` at which [`Self::contains`] may differ from the column before.
    pub(super) fn edges(self, y: i32) -> [i32; 4] {
        let [from, to] = [self.from, self.to].map(|ray| {
            let x = (i64::from(ray.x) * i64::from(y)).checked_div(ray.y.into()).unwrap_or(0);
            x.clamp(i32::MIN.into(), i64::from(i32::MAX) - 1) as i32
        });
        [from, from + 1, to, to + 1]
    }

    pub(super) fn contains(self, point: Point) -> bool {
        let cross = |a: Point, b: Point| i64::from(a.x) * i64::from(b.y) - i64::from(a.y) * i64::from(b.x);
        let past_start = cross(self.from, point) >= 0;
        let before_end = cross(point, self.to) >= 0;
        match self.sweep {
            0 => false,
            TURN.. => true,
            sweep if sweep <= TURN / 2 => past_start && before_end,
            _ => past_start || before_end,
        }
    }
}
