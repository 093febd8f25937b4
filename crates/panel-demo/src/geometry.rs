//! Places on the screen, in the 16-bit coordinates of the wire.

/// A pixel's column and row.
pub(crate) type Point = (u16, u16);

/// A rectangle of at least one pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    pub(crate) x: u16,
    pub(crate) y: u16,
    pub(crate) width: u16,
    pub(crate) height: u16,
}

impl Rect {
    pub(crate) const fn new(x: u16, y: u16, width: u16, height: u16) -> Self {
        Self { x, y, width, height }
    }

    /// The first column past the rectangle.
    pub(crate) const fn right(self) -> u16 {
        self.x + self.width
    }

    /// The first row below the rectangle.
    pub(crate) const fn bottom(self) -> u16 {
        self.y + self.height
    }

    /// A point given from the top-left corner.
    pub(crate) const fn at(self, x: u16, y: u16) -> Point {
        (self.x + x, self.y + y)
    }

    /// A rectangle given from the top-left corner.
    pub(crate) const fn part(self, x: u16, y: u16, width: u16, height: u16) -> Self {
        Self::new(self.x + x, self.y + y, width, height)
    }

    /// Its left and right halves, `gap` apart.
    pub(crate) const fn halves(self, gap: u16) -> [Self; 2] {
        let width = (self.width - gap) / 2;
        [Self { width, ..self }, Self { x: self.right() - width, width, ..self }]
    }

    pub(crate) fn contains(self, (x, y): Point) -> bool {
        (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y)
    }

    /// Left, top, right and bottom, all inclusive.
    pub(crate) const fn corners(self) -> [u16; 4] {
        [self.x, self.y, self.right() - 1, self.bottom() - 1]
    }
}
