//! Which string each pixel of the screen is the ink of.

use alloc::vec;
use alloc::vec::Vec;

use crate::op::{Shift, Turn};
use crate::raster::{Canvas, Paint};
use crate::{Area, Color, Point, Size};

/// Paints pixels as no string's ink.
pub(super) const BLANK: Paint = Paint::solid(Color(0));

/// A string's number, from 1, for each pixel, and 0 where there is no ink. It is drawn on as if it
/// were a framebuffer.
#[derive(Clone, Debug, Default)]
pub(super) struct InkMap {
    size: Size,
    owners: Vec<u16>,
    /// For each row, a part that holds all its ink. Drawing elsewhere costs nothing.
    inked: Vec<Area>,
}

impl InkMap {
    pub(super) fn new(size: Size) -> Self {
        let (width, height) = (size.width as usize, size.height as usize);
        Self { size, owners: vec![0; width * height], inked: vec![Area::EMPTY; height] }
    }

    pub(super) fn screen(&self) -> Area {
        Area::of(self.size)
    }

    /// The parts of `area` that may hold ink, each within one row.
    pub(super) fn inked(&self, area: Area) -> impl Iterator<Item = Area> {
        let area = area.intersection(self.screen());
        (area.top..=area.bottom)
            .map(move |y| self.inked[y as usize].intersection(area))
            .filter(|part| !part.is_empty())
    }

    /// `part` must lie within one row of the screen.
    pub(super) fn row(&self, part: Area) -> &[u16] {
        &self.owners[self.index(part.corner())..][..part.width()]
    }

    pub(super) fn row_mut(&mut self, part: Area) -> &mut [u16] {
        let start = self.index(part.corner());
        &mut self.owners[start..][..part.width()]
    }

    /// Each run of one string's ink in `area`, from the top, with the string's number.
    pub(super) fn runs(&self, area: Area) -> impl Iterator<Item = (Area, u16)> {
        self.inked(area).flat_map(|part| {
            let mut left = part.left;
            self.row(part).chunk_by(|a, b| a == b).filter_map(move |run| {
                left += run.len() as i32;
                (run[0] != 0).then(|| (Area::row(left - run.len() as i32, left - 1, part.top), run[0]))
            })
        })
    }

    /// How many pixels of `area`, which must be on the screen, are the ink of `owner`.
    pub(super) fn count(&self, area: Area, owner: u16) -> u64 {
        let count = |y| {
            self.row(Area { top: y, bottom: y, ..area }).iter().map(|&o| u16::from(o == owner)).sum::<u16>()
        };
        (area.top..=area.bottom).map(|y| u64::from(count(y))).sum()
    }

    /// A canvas that may add ink in `area`.
    pub(super) fn canvas(&mut self, area: Area) -> Canvas<'_> {
        let area = area.intersection(self.screen());
        if !area.is_empty() {
            for y in area.top..=area.bottom {
                let part = &mut self.inked[y as usize];
                *part = part.union(Area { top: y, bottom: y, ..area });
            }
        }
        self.eraser(area)
    }

    /// A canvas that may only paint [`BLANK`].
    pub(super) fn eraser(&mut self, area: Area) -> Canvas<'_> {
        Canvas::in_memory(&mut self.owners, Area::of(self.size)).clipped(area)
    }

    pub(super) fn fill(&mut self, area: Area, owner: u16) {
        self.canvas(area).fill(area, Paint::solid(Color(owner)));
    }

    pub(super) fn erase(&mut self, area: Area) {
        let area = area.intersection(self.screen());
        for y in area.top..=area.bottom {
            let part = self.inked[y as usize].intersection(area);
            if !part.is_empty() {
                self.row_mut(part).fill(0);
            }
            if part == self.inked[y as usize] {
                self.inked[y as usize] = Area::EMPTY;
            }
        }
    }

    pub(super) fn shift(&mut self, Shift { area, direction, distance, gap }: Shift) {
        self.canvas(area).shift(direction, distance.into(), gap.map(|_| BLANK));
    }

    pub(super) fn turned(&self, turn: Turn) -> Self {
        let mut turned = Self::new(turn.size(self.size));
        for (run, owner) in self.runs(self.screen()) {
            turned.fill(self.turn_area(run, turn), owner);
        }
        turned
    }

    pub(super) fn turn_area(&self, area: Area, turn: Turn) -> Area {
        let far = Point::new(area.right, area.bottom);
        Area::between(turn.point(area.corner(), self.size), turn.point(far, self.size))
    }

    /// Gives each pixel the number at its own in `numbers`.
    pub(super) fn renumber(&mut self, numbers: &[u16]) {
        for part in self.inked(self.screen()).collect::<Vec<_>>() {
            self.row_mut(part).iter_mut().for_each(|owner| *owner = numbers[usize::from(*owner)]);
        }
    }

    fn index(&self, at: Point) -> usize {
        at.y as usize * self.size.width as usize + at.x as usize
    }
}
