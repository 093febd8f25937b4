//! A copy of what the panel shows.

use std::ops::Range;

use panel_core::{Area, Board, Panel, Point, Size, Storage, Surface};

/// RGB565 pixels, row by row from the top left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Picture {
    size: Size,
    pixels: Vec<u16>,
}

impl Picture {
    /// Its columns and rows.
    pub fn size(&self) -> Size {
        self.size
    }

    /// Every pixel.
    pub fn pixels(&self) -> &[u16] {
        &self.pixels
    }

    /// Every pixel, without a copy.
    pub fn into_pixels(self) -> Vec<u16> {
        self.pixels
    }

    /// Takes `size`. Returns whether that is new, in which case every pixel has to be filled in.
    pub(crate) fn resize(&mut self, size: Size) -> bool {
        self.pixels.resize(size.width as usize * size.height as usize, 0);
        std::mem::replace(&mut self.size, size) != size
    }

    pub(crate) fn read<S: Surface, T: Storage, B: Board>(&mut self, panel: &mut Panel<S, T, B>, area: Area) {
        for (at, span) in rows(self.size, area) {
            panel.read_row(at, &mut self.pixels[span]);
        }
    }

    /// Copies an area from a picture of the same size.
    pub(crate) fn copy(&mut self, source: &Self, area: Area) {
        for (_, span) in rows(self.size, area) {
            self.pixels[span.clone()].copy_from_slice(&source.pixels[span]);
        }
    }
}

/// Where each row of `area` starts, and its indices in a picture of `size`.
fn rows(size: Size, area: Area) -> impl Iterator<Item = (Point, Range<usize>)> {
    let area: Area = area.intersection(Area::of(size));
    (area.top..).take(area.size().height as usize).map(move |y| {
        let start: usize = y as usize * size.width as usize + area.left as usize;
        (Point::new(area.left, y), start..start + area.size().width as usize)
    })
}
