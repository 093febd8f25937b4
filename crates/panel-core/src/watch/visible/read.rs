//! Works out which strings can be read, from the picture as a person sees it.

use alloc::borrow::Cow;
use alloc::vec;
use alloc::vec::Vec;

use super::map::InkMap;
use super::{Entry, Legible, Visible};
use crate::op::Text;
use crate::surface::{Device, Frame};
use crate::{Area, Color, Io, Point, Protocol, Size};

/// The map with the overlays drawn on it.
struct Overlaid<'a> {
    map: Cow<'a, InkMap>,
    entries: Cow<'a, [Entry]>,
    /// The colour of the last entry's ink, while that is being drawn.
    ink: Option<Color>,
}

impl Device for Overlaid<'_> {
    fn memory(&mut self) -> Option<Frame<'_>> {
        None
    }

    fn extent(&self) -> Size {
        self.map.screen().size()
    }

    fn fill(&mut self, area: Area, color: Color) -> bool {
        let owner = if self.ink == Some(color) { self.entries.len() as u16 } else { 0 };
        self.map.to_mut().fill(area, owner);
        true
    }

    fn write(&mut self, area: Area, _pixels: &[u16]) -> bool {
        self.map.to_mut().erase(area);
        true
    }

    fn label(&mut self, label: Option<(&Text<'_>, Color)>) {
        let label = label.filter(|_| self.entries.len() < usize::from(u16::MAX));
        self.ink = label.map(|(_, color)| color);
        let Some((text, _)) = label else { return };
        let brush = crate::raster::Brush { set: super::map::BLANK, clear: super::map::BLANK };
        let weigh = |code| {
            crate::watch::Strokes::BuiltIn(&text.font, code, brush).weight(Area::of(text.font.cell(code)))
        };
        let entry = Entry::new(text.at, text.characters(), &text.font);
        let ink = text.characters().map(weigh).sum();
        self.entries.to_mut().push(Entry { cells: text.line(), ink, order: u64::MAX, ..entry });
    }
}

impl Visible {
    pub(crate) fn read(&self, io: &mut Io<'_>, protocol: &impl Protocol) -> Vec<Legible> {
        let screen = io.screen();
        if self.map.screen() != screen {
            return Vec::new();
        }
        let mut seen =
            Overlaid { map: Cow::Borrowed(&self.map), entries: Cow::Borrowed(&self.entries), ink: None };
        io.draw_overlays(&mut seen, protocol);

        let mut readable = vec![0; seen.entries.len()];
        let mut row = vec![0; screen.width()];
        for part in seen.map.inked(screen) {
            io.read_row(Point::new(0, io.mirror(part.corner()).y), &mut row, protocol);
            if io.mirror(Point::zero()).x != 0 {
                row.reverse();
            }
            for (run, owner) in seen.map.runs(part) {
                let index = usize::from(owner) - 1;
                // Hosts also erase a string by drawing it again in the colour around it.
                let around = run.grown(1).intersection(screen);
                let colors = &row[around.left as usize..=around.right as usize];
                if seen.entries[index].is_pictures || colors.iter().any(|&color| color != colors[0]) {
                    readable[index] += run.width() as u64;
                }
            }
        }

        let mut entries: Vec<_> =
            seen.entries.iter().zip(readable).filter(|(entry, ink)| entry.is_read_from(*ink)).collect();
        entries.sort_by_key(|(entry, _)| entry.order);
        let legible = |Entry { at, cells, codes, .. }: &Entry| {
            let far = Point::new(cells.right, cells.bottom);
            let seen = Area::between(io.mirror(cells.corner()), io.mirror(far));
            Legible { at: *at + (seen.corner() - cells.corner()), codes: codes.clone() }
        };
        entries.into_iter().map(|(entry, _)| legible(entry)).collect()
    }
}
