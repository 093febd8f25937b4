//! Which parts of the screen have changed.

use crate::Area;

/// A few areas that together cover every changed pixel.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    areas: heapless::Vec<Area, { Self::MAX_AREAS }>,
}

impl Damage {
    const MAX_AREAS: usize = 8;
    /// Merging is worth this many unchanged pixels: about the cost of starting another transfer.
    const FREE_PIXELS: i64 = 256;

    /// Nothing has changed.
    pub const fn new() -> Self {
        Self { areas: heapless::Vec::new() }
    }

    /// Whether nothing has changed.
    pub fn is_empty(&self) -> bool {
        self.areas.is_empty()
    }

    /// The areas, which may overlap.
    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// Adds an area, merging it with the one that wastes least if that is cheap or there is no room.
    pub fn add(&mut self, area: Area) {
        if area.is_empty() || self.areas.iter().any(|known| known.intersection(area) == area) {
            return;
        }
        let waste = |known: &Area| pixels(known.union(area)) - pixels(*known) - pixels(area);
        let mut merged = area;
        if let Some(nearest) = self.areas.iter().min_by_key(|known| waste(known))
            && (self.areas.is_full() || waste(nearest) <= Self::FREE_PIXELS)
        {
            merged = nearest.union(area);
        }
        self.areas.retain(|known| merged.intersection(*known) != *known);
        // If the list was full, `merged` has swallowed at least one area.
        let _ = self.areas.push(merged);
    }
}

fn pixels(area: Area) -> i64 {
    area.width() as i64 * area.height() as i64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;

    #[test]
    fn neighbours_merge_and_distant_areas_do_not() {
        let mut damage = Damage::new();
        for area in [Area::new(0, 0, 7, 15), Area::new(8, 0, 15, 15), Area::new(700, 400, 707, 415)] {
            damage.add(area);
        }
        assert_eq!(damage.areas(), [Area::new(0, 0, 15, 15), Area::new(700, 400, 707, 415)]);
    }

    #[test]
    fn nothing_is_lost_when_the_list_is_full() {
        let points: Vec<Point> = (0..200).map(|i| Point::new(i * 137 % 800, i * 89 % 480)).collect();
        let mut damage = Damage::new();
        points.iter().for_each(|&point| damage.add(Area::pixel(point)));
        assert!(points.iter().all(|&point| damage.areas().iter().any(|area| area.contains(point))));
    }
}
