//! Smooth shapes from plain filled rectangles, the one solid shape that every module has.

use std::collections::BTreeMap;

use crate::canvas::Canvas;
use crate::geometry::Rect;
use crate::theme::Color;

/// A part of the screen whose pixels the host remembers. Painting sends only those that change,
/// each straight to its new colour: nothing is erased first, so nothing flickers.
pub(crate) struct Patch {
    area: Rect,
    shown: Vec<Color>,
}

impl Patch {
    /// A patch over an area that now shows `background`.
    pub(crate) fn new(area: Rect, background: Color) -> Self {
        Self { area, shown: vec![background; usize::from(area.width) * usize::from(area.height)] }
    }

    /// Gives each pixel the colour that `shade` returns for its place within the patch.
    pub(crate) fn paint(&mut self, out: &mut impl Canvas, shade: impl Fn(u16, u16) -> Color) {
        let width = usize::from(self.area.width);
        let mut changes = Vec::with_capacity(self.shown.len());
        for (row, y) in self.shown.chunks_mut(width).zip(0..) {
            for (shown, x) in row.iter_mut().zip(0..) {
                let color = shade(x, y);
                changes.push((std::mem::replace(shown, color) != color).then_some(color));
            }
        }
        let mut fills: BTreeMap<Color, Vec<Rect>> = BTreeMap::new();
        for index in 0..changes.len() {
            if let Some(color) = changes[index] {
                let Rect { x, y, width, height } = take_rectangle(&mut changes, width, index);
                fills.entry(color).or_default().push(self.area.part(x, y, width, height));
            }
        }
        for (color, areas) in fills {
            out.fill(color, &areas);
        }
    }
}

/// Removes the run of one colour that starts at `first`, and every row below that repeats it.
fn take_rectangle(changes: &mut [Option<Color>], stride: usize, first: usize) -> Rect {
    let color = changes[first];
    let (x, y) = (first % stride, first / stride);
    let width = changes[first..][..stride - x].iter().take_while(|&&pixel| pixel == color).count();
    let mut height = 0;
    for run in changes.chunks_mut(stride).skip(y).map(|row| &mut row[x..x + width]) {
        if run.iter().any(|&pixel| pixel != color) {
            break;
        }
        run.fill(None);
        height += 1;
    }
    Rect::new(x as u16, y as u16, width as u16, height)
}

/// How far a pixel lies outside a rounded box of the given size whose corner is at the origin.
pub(crate) fn outside_rounded_box((x, y): (u16, u16), (width, height): (u16, u16), radius: f32) -> f32 {
    let beyond = |position, length| {
        let half = f32::from(length) / 2.0;
        ((f32::from(position) + 0.5 - half).abs() - half + radius).max(0.0)
    };
    beyond(x, width).hypot(beyond(y, height)) - radius
}
