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
    /// A picture of these pixels, if they are as many as `size` holds.
    pub fn from_pixels(size: Size, pixels: Vec<u16>) -> Option<Self> {
        (pixels.len() as u64 == u64::from(size.width) * u64::from(size.height))
            .then_some(Self { size, pixels })
    }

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

    pub(crate) fn pixels_mut(&mut self) -> &mut [u16] {
        &mut self.pixels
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

    /// Where each row of `area` starts, and its pixels.
    pub(crate) fn rows_mut(&mut self, area: Area) -> impl Iterator<Item = (Point, &mut [u16])> {
        let area = area.intersection(Area::of(self.size));
        let lines = self.pixels.chunks_exact_mut(self.size.width.max(1) as usize);
        (0..).zip(lines).skip(area.top as usize).take(area.size().height as usize).map(move |(y, line)| {
            (Point::new(area.left, y), &mut line[area.left as usize..=area.right as usize])
        })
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
    let area = area.intersection(Area::of(size));
    (area.top..).take(area.size().height as usize).map(move |y| {
        let start = y as usize * size.width as usize + area.left as usize;
        (Point::new(area.left, y), start..start + area.size().width as usize)
    })
}
