//! A controller's frame memory, and the counters that address it.

use crate::Fault;

// The bits of Memory Access Control.
const MY: u8 = 0x80;
const MX: u8 = 0x40;
const MV: u8 = 0x20;
const BGR: u8 = 0x08;

pub(crate) struct Memory {
    width: usize,
    height: usize,
    pub(crate) cells: Vec<u16>,
    pub(crate) access: u8,
    /// The first and the last.
    pub(crate) columns: (usize, usize),
    pub(crate) pages: (usize, usize),
    column: usize,
    page: usize,
}

impl Memory {
    /// At power-up it holds noise.
    pub(crate) fn new((width, height): (usize, usize)) -> Self {
        let noise = |index| (index as u16).wrapping_mul(40_503) | 1;
        let cells = (0..width * height).map(noise).collect();
        Self {
            width,
            height,
            cells,
            access: 0,
            columns: (0, width - 1),
            pages: (0, height - 1),
            column: 0,
            page: 0,
        }
    }

    pub(crate) fn reset_window(&mut self) {
        (self.columns, self.pages) = ((0, self.width - 1), (0, self.height - 1));
    }

    /// Moves to the window's first pixel.
    pub(crate) fn start(&mut self) -> Result<(), Fault> {
        let (columns, pages) =
            if self.access & MV == 0 { (self.width, self.height) } else { (self.height, self.width) };
        let fits = |(first, last), limit| first <= last && last < limit;
        (self.column, self.page) = (self.columns.0, self.pages.0);
        if fits(self.columns, columns) && fits(self.pages, pages) { Ok(()) } else { Err(Fault::BadWindow) }
    }

    /// Stores the next pixel. Returns whether the window had room for it.
    #[inline]
    pub(crate) fn store(&mut self, pixel: u16) -> bool {
        if self.page > self.pages.1 {
            return false;
        }
        let (x, y) = if self.access & MV == 0 { (self.column, self.page) } else { (self.page, self.column) };
        let x = if self.access & MX == 0 { x } else { self.width - 1 - x };
        let y = if self.access & MY == 0 { y } else { self.height - 1 - y };
        self.cells[y * self.width + x] = pixel;
        self.column += 1;
        if self.column > self.columns.1 {
            (self.column, self.page) = (self.columns.0, self.page + 1);
        }
        true
    }

    pub(crate) fn is_bgr(&self) -> bool {
        self.access & BGR != 0
    }
}
