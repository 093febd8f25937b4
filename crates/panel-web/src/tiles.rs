//! Which parts of the picture have changed since any earlier version of it.

use panel_core::{Area, Color, Point, Size};
use panel_runtime::Picture;

const TILE: Size = Size::new(16, 16);
/// Each area is a file that the browser decodes, so beyond this many, neighbours are joined.
const MAX_AREAS: usize = 48;

/// The latest picture, and the version in which each tile last changed.
#[derive(Default)]
pub(crate) struct Tiles {
    picture: Picture,
    versions: Vec<u64>,
}

impl Tiles {
    /// Takes a new picture. Returns whether it differs from the last.
    pub(crate) fn update(&mut self, picture: Picture, version: u64) -> bool {
        let old = std::mem::replace(&mut self.picture, picture);
        let differs = |area| rows(&old, area).ne(rows(&self.picture, area));
        if old.size() != self.picture.size() {
            self.versions = tiles(self.picture.size()).map(|_| version).collect();
        } else {
            for (tile, changed) in tiles(old.size()).zip(&mut self.versions) {
                *changed = if differs(tile) { version } else { *changed };
            }
        }
        self.versions.contains(&version)
    }

    /// Areas that hold every pixel that has changed after `version`.
    pub(crate) fn changed_after(&self, version: u64) -> Vec<Area> {
        let mut runs: Vec<Area> = Vec::new();
        for (tile, _) in
            tiles(self.picture.size()).zip(&self.versions).filter(|(_, changed)| **changed > version)
        {
            match runs.last_mut() {
                Some(run) if run.top == tile.top && run.right + 1 == tile.left => run.right = tile.right,
                _ => runs.push(tile),
            }
        }
        let mut areas: Vec<Area> = Vec::new();
        for run in runs {
            let is_above =
                |area: &&mut Area| (area.left, area.right, area.bottom + 1) == (run.left, run.right, run.top);
            match areas.iter_mut().rfind(is_above) {
                Some(area) => area.bottom = run.bottom,
                None => areas.push(run),
            }
        }
        let together = areas.len().div_ceil(MAX_AREAS).max(1);
        areas.chunks(together).map(|group| group.iter().copied().fold(Area::EMPTY, Area::union)).collect()
    }

    /// An area as a PNG file, made for speed.
    pub(crate) fn png(&self, area: Area) -> Result<Vec<u8>, png::EncodingError> {
        let samples: Vec<[u8; 3]> =
            rows(&self.picture, area).flatten().map(|&pixel| Color(pixel).to_rgb()).collect();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, area.size().width, area.size().height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fastest);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(samples.as_flattened())?;
        writer.finish()?;
        Ok(file)
    }
}

fn tiles(size: Size) -> impl Iterator<Item = Area> {
    (0..size.height as i32).step_by(TILE.height as usize).flat_map(move |y| {
        let tile = move |x| Area::at(Point::new(x, y), TILE).intersection(Area::of(size));
        (0..size.width as i32).step_by(TILE.width as usize).map(tile)
    })
}

fn rows(picture: &Picture, area: Area) -> impl Iterator<Item = &[u16]> {
    let width = picture.size().width as usize;
    (area.top..=area.bottom)
        .map(move |y| &picture.pixels()[y as usize * width..][area.left as usize..=area.right as usize])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_gets_only_what_has_changed_since() {
        let mut picture = Picture::black(Size::new(100, 50));
        let mut tiles = Tiles::default();
        assert!(tiles.update(picture.clone(), 1) && !tiles.update(picture.clone(), 2));
        picture.fill(Area::new(15, 15, 16, 16), 1);
        tiles.update(picture.clone(), 2);
        picture.fill(Area::new(99, 49, 99, 49), 1);
        tiles.update(picture, 3);

        assert_eq!(tiles.changed_after(0), [Area::new(0, 0, 99, 49)]);
        assert_eq!(tiles.changed_after(1), [Area::new(0, 0, 31, 31), Area::new(96, 48, 99, 49)]);
        assert_eq!(tiles.changed_after(2), [Area::new(96, 48, 99, 49)]);
        assert_eq!(tiles.changed_after(3), []);
    }

    #[test]
    fn scattered_changes_make_few_areas_that_hold_them_all() {
        let mut picture = Picture::black(Size::new(800, 480));
        let mut tiles = Tiles::default();
        tiles.update(picture.clone(), 1);
        let dots: Vec<_> = (0..375).map(|index| Point::new(index % 25 * 32, index / 25 * 32)).collect();
        dots.iter().for_each(|&dot| picture.fill(Area::between(dot, dot), 1));
        tiles.update(picture, 2);
        let areas = tiles.changed_after(1);
        assert!(
            areas.len() <= MAX_AREAS && dots.iter().all(|&dot| areas.iter().any(|area| area.contains(dot)))
        );
    }
}
