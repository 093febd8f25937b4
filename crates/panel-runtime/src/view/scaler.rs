//! Turning and scaling in one pass.
//!
//! A screen pixel is the average of the part of the picture that it covers. Shrinking therefore loses no
//! stroke. Enlarging by a whole number repeats pixels, and by any other blends only those on a boundary.

use panel_core::Point;

use super::color::{MIXER, Mixer};
use super::layout::Layout;

/// The weights along one axis add up to this, so that their products suit the [`Mixer`].
const TOTAL_WEIGHT: u64 = 1 << (Mixer::WEIGHT_BITS / 2);

/// A column or row of the picture, and its weight in a column or row of the screen.
#[derive(Clone, Copy, Debug)]
struct Tap {
    /// A column's and a row's add up to the index of a pixel in the picture.
    offset: usize,
    weight: u32,
}

#[derive(Debug)]
pub(crate) struct Scaler {
    /// The screen's pixel for the first of `columns` and of `rows`.
    corner: Point,
    columns: Vec<Box<[Tap]>>,
    rows: Vec<Box<[Tap]>>,
    /// Whether the picture is neither turned nor scaled.
    is_copy: bool,
}

impl Scaler {
    pub(crate) fn new(layout: Layout) -> Self {
        let area = layout.letterbox().area();
        let (from, to) = (layout.turned(), area.size());
        let index = |x, y| {
            let at = layout.turn_back(Point::new(x, y));
            at.y as isize * layout.panel.width as isize + at.x as isize
        };
        let across = index(1, 0) - index(0, 0);
        let down = index(0, 1) - index(0, 0);
        Self {
            corner: area.corner(),
            columns: axis(from.width, to.width, across),
            rows: axis(from.height, to.height, down),
            is_copy: from == to && layout.rotation == Default::default(),
        }
    }

    /// Fills `line` with the screen's pixels from `start` rightwards. All of them must show the picture.
    pub(crate) fn scale(&self, picture: &[u16], start: Point, line: &mut [u16]) {
        let Point { x, y } = start - self.corner;
        let (columns, rows) = (&self.columns[x as usize..], &self.rows[y as usize]);
        if self.is_copy {
            return line.copy_from_slice(&picture[rows[0].offset + x as usize..][..line.len()]);
        }
        let mixer = &MIXER;
        for (pixel, columns) in line.iter_mut().zip(columns) {
            *pixel = average(mixer, picture, rows, columns);
        }
    }
}

fn average(mixer: &Mixer, picture: &[u16], rows: &[Tap], columns: &[Tap]) -> u16 {
    // Most of a control panel is flat colour, which needs no arithmetic.
    let first = picture[rows[0].offset + columns[0].offset];
    let is_flat = |row: &Tap| columns.iter().all(|column| picture[row.offset + column.offset] == first);
    if rows.iter().all(is_flat) {
        return first;
    }
    let mut mixture = [0; 3];
    for row in rows {
        for column in columns {
            mixer.add(&mut mixture, picture[row.offset + column.offset], row.weight * column.weight);
        }
    }
    mixer.color(mixture)
}

/// The taps of each of `to` screen pixels that share out `from` pixels, which lie `stride` apart in memory.
fn axis(from: u32, to: u32, stride: isize) -> Vec<Box<[Tap]>> {
    let from = u64::from(from);
    let to = u64::from(to);
    // On this scale a screen pixel is `from` long, and a pixel of the picture `to`.
    let taps = |pixel| {
        let (start, end) = (pixel * from, (pixel + 1) * from);
        // Rounding the edges, and not the weights, makes these add up exactly.
        let share_before = |source: u64| ((source * to).clamp(start, end) - start) * TOTAL_WEIGHT / from;
        let tap = |source| {
            let place = if stride < 0 { from - 1 - source } else { source };
            Tap {
                offset: place as usize * stride.unsigned_abs(),
                weight: (share_before(source + 1) - share_before(source)) as u32,
            }
        };
        (start / to..end.div_ceil(to)).map(tap).collect()
    };
    (0..to).map(taps).collect()
}
