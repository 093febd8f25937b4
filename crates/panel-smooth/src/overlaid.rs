//! The characters of overlays, such as a clock. They are above every mark, and leave no trace.

use panel_core::{Damage, Drawing, Size};

use crate::mark::Mark;
use crate::marks::Serial;
use crate::{Sketch, indices};

/// The latest character in each place. One that has gone stays here, but no longer matches the picture.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlaid(Vec<Drawing>);

impl Overlaid {
    pub(crate) fn insert(&mut self, character: &Drawing) {
        self.0.retain(|old| old.area().intersection(character.area()).is_empty());
        self.0.extend((!character.area().is_empty()).then_some(*character));
    }

    /// Takes in the characters of `later`, and empties it.
    pub(crate) fn append(&mut self, later: &mut Self) {
        later.0.drain(..).for_each(|character| self.insert(&character));
    }

    /// A character is drawn again whole if any of it is.
    pub(crate) fn widen(&self, damage: &mut Damage) {
        for area in self.0.iter().map(Drawing::area) {
            if damage.areas().iter().any(|damaged| !damaged.intersection(area).is_empty()) {
                damage.add(area);
            }
        }
    }

    /// Adds the characters that are `shown` to `sketch`, and takes their pixels out of its ground.
    pub(crate) fn sketch(&self, size: Size, shown: &[u16], ground: &[u16], sketch: &mut Sketch) {
        for character in &self.0 {
            let mut ink = Vec::new();
            character.footprint(&mut |span| ink.extend(indices(size, span)));
            ink.sort_unstable();
            let background = character.background().map(|color| color.0);
            let is_shown = |at| match ink.binary_search(&at) {
                Ok(_) => shown[at] == character.color().0,
                Err(_) => background.is_none_or(|background| shown[at] == background),
            };
            if indices(size, character.area()).all(is_shown)
                && let Some(mark) = Mark::of(character)
            {
                ink.into_iter().for_each(|at| sketch.ground[at] = background.unwrap_or(ground[at]));
                sketch.marks.push((Serial::MAX, mark));
            }
        }
    }
}
