//! A copy of what the panel shows.

use panel_core::{Area, Board, Panel, Point, Protocol, Size, Storage, Surface};

/// RGB565 pixels, row by row from the top left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Picture {
    pub(crate) size: Size,
    pub(crate) pixels: Vec<u16>,
}

impl Picture {
    /// A black picture.
    pub fn black(size: Size) -> Self {
        Self { size, pixels: vec![0; size.width as usize * size.height as usize] }
    }

    /// What `panel` shows now, at full backlight.
    pub fn capture<S: Surface, T: Storage, B: Board>(panel: &mut Panel<S, T, B, impl Protocol>) -> Self {
        let mut picture = Self::black(panel.size());
        picture.capture_area(panel, Area::of(picture.size));
        picture
    }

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

    /// Every pixel, to change.
    pub fn pixels_mut(&mut self) -> &mut [u16] {
        &mut self.pixels
    }

    /// Takes `size`. Returns whether that is new, in which case every pixel has to be filled in.
    pub fn resize(&mut self, size: Size) -> bool {
        self.pixels.resize(size.width as usize * size.height as usize, 0);
        std::mem::replace(&mut self.size, size) != size
    }

    /// Copies an area from `panel`, to the same place.
    pub fn capture_area<S: Surface, T: Storage, B: Board>(
        &mut self,
        panel: &mut Panel<S, T, B, impl Protocol>,
        area: Area,
    ) {
        for (start, row) in self.rows_mut(area) {
            panel.read_row(start, row);
        }
    }

    /// Where each row of `area` starts, and its pixels.
    pub fn rows_mut(&mut self, area: Area) -> impl Iterator<Item = (Point, &mut [u16])> {
        let area = area.intersection(Area::of(self.size));
        let lines = self.pixels.chunks_exact_mut(self.size.width.max(1) as usize);
        (0..).zip(lines).skip(area.top as usize).take(area.size().height as usize).map(move |(y, line)| {
            (Point::new(area.left, y), &mut line[area.left as usize..=area.right as usize])
        })
    }

    /// Paints the part of `area` that is in the picture.
    pub fn fill(&mut self, area: Area, color: u16) {
        for (_, row) in self.rows_mut(area) {
            row.fill(color);
        }
    }

    /// Copies an area from a picture of the same size.
    ///
    /// # Panics
    ///
    /// If the sizes differ.
    pub fn copy_area(&mut self, source: &Self, area: Area) {
        assert_eq!(self.size, source.size, "the pictures must be of one size");
        for (start, row) in self.rows_mut(area) {
            let first = start.y as usize * source.size.width as usize + start.x as usize;
            row.copy_from_slice(&source.pixels[first..][..row.len()]);
        }
    }
}
