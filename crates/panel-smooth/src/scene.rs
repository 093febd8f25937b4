//! Keeps track of which mark each exact pixel belongs to, and of what lies beneath.

use std::ops::Range;

use panel_core::{Area, Color, Damage, Drawing, Note, Point, Size};

use crate::changes::{Change, Changes};
use crate::mark::Mark;
use crate::marks::{Entry, Marks, NO_OWNER, Serial};
use crate::overlaid::Overlaid;
use crate::{Sketch, indices, rows};

/// Beyond this many marks, the oldest become pixels. A 1024×768 screen of 6×8 text has half as many.
const MAX_MARKS: usize = 32_768;

/// What a panel has drawn, as far as it still shows. It may start watching at any time.
#[derive(Debug, Default)]
pub struct Scene {
    size: Size,
    /// The framebuffer, as of the last note.
    exact: Vec<u16>,
    /// The same without the marks.
    ground: Vec<u16>,
    /// The topmost mark that has painted each pixel.
    owners: Vec<Serial>,
    /// The oldest mark that may show in each pixel.
    min_serials: Vec<Serial>,
    marks: Marks,
    newest: Serial,
    pub(crate) waiting: Changes,
    pub(crate) overlaid: Overlaid,
}

impl Scene {
    /// Takes in one of the panel's notes.
    pub fn observe(&mut self, note: &Note<'_>) {
        match note {
            Note::Drawn(drawn) => self.waiting.record(drawn),
            Note::Overlaid(character) => self.overlaid.insert(character),
            _ => return,
        }
        self.catch_up();
    }

    /// Works through what a [`Journal`](crate::Journal) has handed over.
    pub fn catch_up(&mut self) {
        let mut changes = std::mem::take(&mut self.waiting);
        if !changes.list.is_empty() && changes.size != self.size {
            self.resize(changes.size);
        }
        let mut spans = changes.areas.iter();
        let mut pixels = &changes.pixels[..];
        for change in &changes.list {
            if self.newest >= Serial::MAX - 2 {
                self.start_from(self.size, &self.exact.clone());
            }
            match *change {
                Change::Drawing(ref drawing) => self.draw(drawing),
                Change::Pixels { areas, is_figure } => {
                    for &area in spans.by_ref().take(areas) {
                        for (_, row) in rows(self.size, area) {
                            let (head, rest) = pixels.split_at(row.len());
                            self.exact[row].copy_from_slice(head);
                            pixels = rest;
                        }
                        if is_figure { self.plot(area) } else { self.flatten(area) }
                    }
                }
            }
        }
        changes.clear();
        self.waiting = changes;
    }

    /// Brings `sketch` up to date with the picture that is `shown`, row by row.
    ///
    /// `damage` holds what has changed in that picture since the last call, and gains what else has to
    /// be drawn again. Where the picture differs from what the notes describe, the sketch keeps its pixels.
    pub fn sketch(&mut self, size: Size, shown: &[u16], damage: &mut Damage, sketch: &mut Sketch) {
        self.catch_up();
        if size != self.size {
            self.start_from(size, shown);
        }
        if sketch.resize(size) {
            damage.add(Area::of(size));
        }
        for &area in std::mem::take(&mut self.marks.damage).areas() {
            damage.add(area);
        }
        self.find_obscured(shown, damage);
        self.overlaid.widen(damage);
        let is_obscured =
            |owner| owner != NO_OWNER && self.marks.entries.get(&owner).is_some_and(|entry| entry.obscured);
        for &area in damage.areas() {
            for at in indices(size, area) {
                let is_known = shown[at] == self.exact[at] && !is_obscured(self.owners[at]);
                (sketch.ground[at], sketch.min_serials[at]) =
                    if is_known { (self.ground[at], self.min_serials[at]) } else { (shown[at], Serial::MAX) };
            }
        }
        sketch.marks.clear();
        for (&serial, entry) in &self.marks.entries {
            sketch.marks.extend((!entry.obscured).then_some((serial, entry.mark)));
        }
        self.overlaid.sketch(size, shown, &self.ground, sketch);
    }

    /// Finds the marks that an overlay or a flip has changed, which then show as their exact pixels.
    fn find_obscured(&mut self, shown: &[u16], damage: &mut Damage) {
        for entry in self.marks.entries.values_mut() {
            if std::mem::take(&mut entry.obscured) {
                damage.add(entry.mark.area);
            }
        }
        for &area in damage.clone().areas() {
            for at in indices(self.size, area).filter(|&at| shown[at] != self.exact[at]) {
                if let Some(entry) = self.marks.entries.get_mut(&self.owners[at])
                    && !std::mem::replace(&mut entry.obscured, true)
                {
                    damage.add(entry.mark.area);
                }
            }
        }
    }

    fn resize(&mut self, size: Size) {
        let count = size.width as usize * size.height as usize;
        *self = Self {
            size,
            exact: vec![0; count],
            ground: vec![0; count],
            owners: vec![NO_OWNER; count],
            min_serials: vec![NO_OWNER; count],
            overlaid: std::mem::take(&mut self.overlaid),
            ..Self::default()
        };
        self.marks.damage.add(Area::of(size));
    }

    fn start_from(&mut self, size: Size, pixels: &[u16]) {
        self.resize(size);
        self.exact.copy_from_slice(pixels);
        self.ground.copy_from_slice(pixels);
    }

    fn draw(&mut self, drawing: &Drawing) {
        if let Some(background) = drawing.background() {
            self.fill(drawing.area(), background);
            self.flatten(drawing.area());
        }
        match Mark::of(drawing) {
            Some(mark) => self.add(drawing, mark),
            None => drawing.footprint(&mut |span| {
                self.fill(span, drawing.color());
                self.plot(span);
            }),
        }
    }

    fn fill(&mut self, area: Area, color: Color) {
        for (_, row) in rows(self.size, area) {
            self.exact[row].fill(color.0);
        }
    }

    /// Makes the exact pixels in `area` the ground, above every mark so far.
    fn flatten(&mut self, area: Area) {
        for (_, row) in rows(self.size, area) {
            self.ground[row.clone()].copy_from_slice(&self.exact[row.clone()]);
            self.hide_older_marks(row, self.newest + 1);
        }
    }

    /// Like [`Self::flatten`], for part of a figure. Hosts also erase with dots and with straight lines.
    fn plot(&mut self, span: Area) {
        if span.left == span.right || span.top == span.bottom {
            for (at, row) in rows(self.size, span) {
                if self.exact[row.clone()] == self.ground[row.clone()] {
                    self.erase(&[(at, row)]);
                }
            }
        }
        self.flatten(span);
    }

    /// Makes these pixels show only the ground, and marks from `min_serial` on.
    fn hide_older_marks(&mut self, pixels: Range<usize>, min_serial: Serial) {
        self.marks.release(&mut self.owners[pixels.clone()]);
        self.min_serials[pixels].fill(min_serial);
    }

    fn add(&mut self, drawing: &Drawing, mark: Mark) {
        let mut runs = Vec::new();
        drawing.footprint(&mut |span| runs.extend(rows(self.size, span)));
        let mut erases = true;
        for (_, run) in &runs {
            self.exact[run.clone()].fill(mark.color.0);
            erases = erases && self.exact[run.clone()] == self.ground[run.clone()];
        }
        if erases {
            return self.erase(&runs);
        }

        self.newest += 1;
        let mut pixels = 0;
        for (_, run) in &runs {
            self.marks.release(&mut self.owners[run.clone()]);
        }
        for (_, run) in &runs {
            for owner in &mut self.owners[run.clone()] {
                pixels += usize::from(std::mem::replace(owner, self.newest) == NO_OWNER);
            }
        }
        self.marks.entries.insert(self.newest, Entry { mark, pixels, obscured: false });
        if mark.is_solid() {
            self.flatten_interior(&runs, mark.color);
        }
        if self.marks.entries.len() > MAX_MARKS {
            self.flatten_oldest();
        }
    }

    /// Gives pixels back to the ground. Blending its colour over a mark would leave the mark's soft edge.
    fn erase(&mut self, runs: &[(Point, Range<usize>)]) {
        let mut cuts = Vec::new();
        for (start, run) in runs {
            for (x, &owner) in (start.x..).zip(&self.owners[run.clone()]) {
                cuts.extend((owner != NO_OWNER).then_some((Point::new(x, start.y), owner)));
            }
            self.marks.release(&mut self.owners[run.clone()]);
        }
        // A mark that is only partly erased also loses its edge beside the pixels that have gone.
        for (cut, owner) in cuts {
            if self.marks.entries.contains_key(&owner) {
                let around = Area::between(cut, cut).grown(1);
                self.marks.damage.add(around.intersection(Area::of(self.size)));
                for at in indices(self.size, around).filter(|&at| self.owners[at] == NO_OWNER) {
                    self.min_serials[at] = self.min_serials[at].max(owner + 1);
                }
            }
        }
    }

    /// Makes the inside of the newest mark part of the ground, so that what is drawn on it can be erased.
    fn flatten_interior(&mut self, runs: &[(Point, Range<usize>)], color: Color) {
        let width = self.size.width as usize;
        let newest = self.newest;
        let mut inside = Vec::new();
        for (start, run) in runs {
            if start.y == 0 || start.y + 1 == self.size.height as i32 {
                continue;
            }
            // How many columns in a row are the mark's, here and in the rows above and below.
            let mut columns = 0;
            for at in run.start..=run.end {
                let is_own = |at| self.owners[at] == newest;
                if at < run.end && is_own(at - width) && is_own(at + width) {
                    columns += 1;
                } else if let length @ 3.. = std::mem::take(&mut columns) {
                    inside.push(at - length + 1..at - 1);
                }
            }
        }
        for run in inside {
            self.ground[run.clone()].fill(color.0);
            self.hide_older_marks(run, newest);
        }
    }

    fn flatten_oldest(&mut self) {
        let Some((serial, entry)) = self.marks.entries.pop_first() else { return };
        self.marks.damage.add(entry.mark.area);
        for at in indices(self.size, entry.mark.area) {
            if self.owners[at] == serial {
                (self.ground[at], self.owners[at]) = (self.exact[at], NO_OWNER);
            }
        }
    }
}
