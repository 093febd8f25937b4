//! Flood fill of any shape, in fixed memory and linear time.

use heapless::Vec;

use super::{Canvas, Memory};
use crate::{Area, Color, Point};

/// Spans waiting for their turn. When there are more, [`Flood::crawl`] takes over.
const WAITING: usize = 32;
/// Pixels compared at once, so that long runs use vector instructions.
const BLOCK: usize = 32;

impl Canvas<'_> {
    /// Fills the 4-connected region around `seed`, and returns the area that changed.
    pub(crate) fn flood(&mut self, seed: Point, color: Color) -> Area {
        let area = self.clip();
        let Some(memory) = self.readable().filter(|_| area.contains(seed)) else { return Area::EMPTY };
        let old = memory.pixels[memory.index(seed.x, seed.y)];
        let mut flood = Flood { memory, area, old, new: color.0, changed: Area::EMPTY };
        if old != color.0 {
            flood.spread(seed);
        }
        flood.changed
    }
}

/// Columns of a row that may hold pixels of the region, and the way the fill was going.
#[derive(Clone, Copy)]
struct Span {
    left: i32,
    right: i32,
    y: i32,
    step: i32,
}

struct Flood<'a, 'b> {
    memory: &'a mut Memory<'b>,
    area: Area,
    old: u16,
    new: u16,
    changed: Area,
}

impl Flood<'_, '_> {
    fn spread(&mut self, seed: Point) {
        let mut waiting = Vec::new();
        self.queue(&mut waiting, Span { left: seed.x, right: seed.x, y: seed.y - 1, step: -1 });
        let mut next = Some(Span { left: seed.x, right: seed.x, y: seed.y, step: 1 });
        while let Some(span) = next {
            let mut x = span.left;
            while x <= span.right {
                let Some((left, right)) = self.fill_run(x, span.y) else {
                    x += 1;
                    continue;
                };
                self.queue(&mut waiting, Span { left, right, y: span.y + span.step, step: span.step });
                // Where the run overhangs the row it came from, the region may turn back.
                let back = Span { left, right, y: span.y - span.step, step: -span.step };
                self.queue(&mut waiting, Span { right: span.left - 1, ..back });
                self.queue(&mut waiting, Span { left: span.right + 1, ..back });
                x = right + 2;
            }
            next = waiting.pop();
        }
    }

    fn queue(&mut self, waiting: &mut Vec<Span, WAITING>, span: Span) {
        if span.left <= span.right
            && self.area.contains(Point::new(span.left, span.y))
            && waiting.push(span).is_err()
        {
            (span.left..=span.right).for_each(|x| self.crawl(Point::new(x, span.y)));
        }
    }

    /// Fills the run of old pixels through `(x, y)`, and returns its ends.
    fn fill_run(&mut self, x: i32, y: i32) -> Option<(i32, i32)> {
        let old = self.old;
        let row = self.memory.row(self.area, y);
        let at = (x - self.area.left) as usize;
        if row[at] != old {
            return None;
        }
        let all_old = |block: &&[u16]| block.iter().fold(0, |odd, pixel| odd | (pixel ^ old)) == 0;
        let mut start = at - BLOCK * row[..at].rchunks_exact(BLOCK).take_while(all_old).count();
        start -= row[..start].iter().rev().take_while(|&&pixel| pixel == old).count();
        let mut end = at + BLOCK * row[at..].chunks_exact(BLOCK).take_while(all_old).count();
        end += row[end..].iter().take_while(|&&pixel| pixel == old).count();
        row[start..end].fill(self.new);
        let left = self.area.left + start as i32;
        let right = self.area.left + end as i32 - 1;
        self.changed = self.changed.union(Area::row(left, right, y));
        Some((left, right))
    }

    /// A depth-first search with no stack: each pixel on the path holds the way back to the one before.
    /// The marks only have to differ from the old colour, since only the path's own pixels are decoded.
    fn crawl(&mut self, start: Point) {
        const WAYS: [Point; 4] = [Point::new(1, 0), Point::new(-1, 0), Point::new(0, 1), Point::new(0, -1)];
        if !self.is_old(start) {
            return;
        }
        let mut at = start;
        *self.pixel(at) = !self.old;
        loop {
            if let Some(way) = (0..WAYS.len()).find(|&way| self.is_old(at + WAYS[way])) {
                at += WAYS[way];
                *self.pixel(at) = self.old ^ (way as u16 + 1);
                continue;
            }
            let new = self.new;
            let mark = core::mem::replace(self.pixel(at), new) ^ self.old;
            self.changed = self.changed.union(Area::pixel(at));
            match WAYS.get(usize::from(mark) - 1) {
                Some(&way) => at -= way,
                None => return,
            }
        }
    }

    fn is_old(&mut self, point: Point) -> bool {
        self.area.contains(point) && *self.pixel(point) == self.old
    }

    fn pixel(&mut self, point: Point) -> &mut u16 {
        let index = self.memory.index(point.x, point.y);
        &mut self.memory.pixels[index]
    }
}
