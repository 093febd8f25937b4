//! Text in screens that the host has saved as pictures, which shows again when they do.

use alloc::vec;
use alloc::vec::Vec;

use super::{Entry, Visible};
use crate::surface::Frame;
use crate::{Area, PictureId, Point};

/// How many saved screens are remembered.
const MAX_SCREENS: usize = 8;
/// How many runs of ink are remembered of each.
const MAX_RUNS: usize = 100_000;

#[derive(Clone, Debug)]
pub(super) struct SavedScreen {
    picture: PictureId,
    entries: Vec<Entry>,
    /// From the top: each run, its string's number and its first pixel's colour.
    runs: Vec<(Area, u16, u16)>,
}

fn color(frame: &Frame<'_>, at: Point) -> u16 {
    frame.row(at.y)[at.x as usize]
}

impl Visible {
    pub(super) fn save(&mut self, picture: PictureId, frame: &Frame<'_>) {
        self.collect();
        self.saved.retain(|saved| saved.picture != picture);
        if self.entries.is_empty() {
            return;
        }
        if self.saved.len() == MAX_SCREENS {
            self.saved.remove(0);
        }
        let runs = self.map.runs(frame.area()).take(MAX_RUNS);
        let runs = runs.map(|(run, owner)| (run, owner, color(frame, run.corner()))).collect();
        self.saved.push(SavedScreen { picture, entries: self.entries.clone(), runs });
    }

    pub(super) fn paste(&mut self, picture: PictureId, area: Area, offset: Point, frame: &Frame<'_>) {
        let Some(index) = self.saved.iter().position(|saved| saved.picture == picture) else { return };
        let saved = self.saved.remove(index);
        let area = area.intersection(frame.area());
        let mut owners = vec![0; saved.entries.len()];
        let first = saved.runs.partition_point(|(run, ..)| run.top - offset.y < area.top);
        let in_rows = saved.runs[first..].iter().take_while(|(run, ..)| run.top - offset.y <= area.bottom);
        for &(run, owner, was) in in_rows {
            let run = run.moved(-offset).intersection(area);
            // The picture may have been replaced since.
            if run.is_empty() || color(frame, run.corner()) != was {
                continue;
            }
            let index = usize::from(owner) - 1;
            if owners[index] == 0 {
                let mut entry = saved.entries[index].clone();
                entry.shift(-offset);
                owners[index] = self.add(entry);
            }
            self.map.fill(run, owners[index]);
        }
        self.saved.push(saved);
        // This may happen between two glyphs of a string, whose number must then stay.
        if self.entries.len() > 2 * super::MAX_STRINGS {
            self.collect();
        }
    }
}
