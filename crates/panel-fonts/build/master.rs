//! A glyph drawn once at high resolution, from which every cell size is sampled.

use crate::bitmap::Bitmap;
use crate::grid;

const FULL_COVERAGE: f32 = 255.0;
/// A pixel with less ink than this is never set to save a thin stroke.
const FAINTEST_STROKE: f32 = 0.25;
/// A pixel with more ink than this is never cleared to save a thin gap.
const DARKEST_GAP: f32 = 0.68;
/// How much lighter than both its neighbours a pixel must be to count as a gap.
const FAINTEST_GAP_CONTRAST: f32 = 0.05;

pub(crate) struct Master {
    width: usize,
    /// The ink above and left of each point, which gives the ink of any rectangle in four reads.
    summed_ink: Vec<u32>,
    /// The length of outline along each boundary between columns, as a share of the cell's height.
    pub(crate) column_edges: Vec<f32>,
    /// The same for each boundary between rows.
    pub(crate) row_edges: Vec<f32>,
}

impl Master {
    /// `canvas` is the whole cell, one byte of coverage a pixel.
    pub(crate) fn new(canvas: &[u8], width: usize) -> Self {
        let height = canvas.len() / width;
        let mut summed_ink = vec![0; (width + 1) * (height + 1)];
        let mut column_edges = vec![0; width + 1];
        let mut row_edges = vec![0; height + 1];

        let mut row_above = &canvas[..width];
        for (y, row) in canvas.chunks(width).enumerate() {
            let (sums_above, sums) = summed_ink[y * (width + 1)..].split_at_mut(width + 1);
            let mut ink_in_row: u32 = 0;
            for ((sum, above), &ink) in sums[1..].iter_mut().zip(&sums_above[1..]).zip(row) {
                ink_in_row += u32::from(ink);
                *sum = above + ink_in_row;
            }
            for ((edge, left), right) in column_edges[1..].iter_mut().zip(row).zip(&row[1..]) {
                *edge += u32::from(left.abs_diff(*right));
            }
            row_edges[y] =
                row.iter().zip(row_above).map(|(ink, above)| u32::from(ink.abs_diff(*above))).sum();
            row_above = row;
        }
        Self {
            width,
            summed_ink,
            column_edges: shares(&column_edges, height),
            row_edges: shares(&row_edges, width),
        }
    }

    /// Samples the glyph on a grid fitted to its own strokes.
    pub(crate) fn fitted(&self, width: usize, height: usize) -> Bitmap {
        self.sample(&grid::fit(&self.column_edges, width), &grid::fit(&self.row_edges, height))
    }

    /// Samples the glyph between the given grid lines.
    pub(crate) fn sample(&self, columns: &[usize], rows: &[usize]) -> Bitmap {
        let (width, height) = (columns.len() - 1, rows.len() - 1);
        // A blank border gives every pixel four neighbours.
        let stride = width + 2;
        let mut coverage = vec![0.0; stride * (height + 2)];
        for y in 0..height {
            for x in 0..width {
                coverage[(y + 1) * stride + x + 1] =
                    self.coverage(columns[x], rows[y], columns[x + 1], rows[y + 1]);
            }
        }
        Bitmap::from_fn(width, height, |x, y| {
            let at = (y + 1) * stride + x + 1;
            let across = |step| [coverage[at - step], coverage[at], coverage[at + step]];
            let sections = [across(1), across(stride)];
            if coverage[at] >= 0.5 {
                !sections.into_iter().any(is_thin_gap)
            } else {
                sections.into_iter().any(is_thin_stroke)
            }
        })
    }

    fn coverage(&self, left: usize, top: usize, right: usize, bottom: usize) -> f32 {
        let sum = |x, y| self.summed_ink[y * (self.width + 1) + x];
        let ink = sum(right, bottom) + sum(left, top) - sum(left, bottom) - sum(right, top);
        ink as f32 / (FULL_COVERAGE * ((right - left) * (bottom - top)) as f32)
    }
}

/// Whether a pixel is the darkest across a stroke too thin to half fill any, which would drop out.
fn is_thin_stroke([before, here, after]: [f32; 3]) -> bool {
    here >= FAINTEST_STROKE && here > before && here >= after && before.min(after) < FAINTEST_STROKE / 2.0
}

/// Whether a pixel is the lightest between two crowded strokes, which would run together.
fn is_thin_gap([before, here, after]: [f32; 3]) -> bool {
    here <= DARKEST_GAP && here + FAINTEST_GAP_CONTRAST < before.min(after)
}

fn shares(edges: &[u32], full_length: usize) -> Vec<f32> {
    edges.iter().map(|&edge| edge as f32 / (FULL_COVERAGE * full_length as f32)).collect()
}
