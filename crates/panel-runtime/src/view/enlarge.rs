//! A frame as a PNG file many times its size, made a band of rows at a time.

use std::iter::repeat_n;
use std::path::Path;

use panel_core::{Area, Point, Size};
use panel_picture::{PngError, save_png_rows};
use panel_smooth::{Placement, Sketch};

use crate::Frame;

/// About how many pixels are in memory at once.
const BAND_PIXELS: u32 = 2 << 20;

impl Frame {
    /// Writes the picture `scale` times as wide and high: smooth, if a [`Smoother`](crate::Smoother) has
    /// prepared the frame, and otherwise with each pixel repeated.
    pub fn save_enlarged(&self, path: &Path, scale: u32) -> Result<(), PngError> {
        let small = self.picture.size();
        let large = small * scale;
        let sketch = self.sketch.as_deref().filter(|sketch| sketch.size() == small);
        let source = sketch.map_or(self.picture.pixels(), Sketch::ground);
        let rows_per_band = (BAND_PIXELS / large.width.saturating_mul(scale).max(1)).max(1);
        let mut bands = source.chunks((rows_per_band * small.width).max(1) as usize);
        let mut top = 0;
        save_png_rows(path, large, |pixels| {
            for row in bands.next().unwrap_or_default().chunks(small.width as usize) {
                let start = pixels.len();
                pixels.extend(row.iter().flat_map(|&pixel| repeat_n(pixel, scale as usize)));
                (1..scale).for_each(|_| pixels.extend_from_within(start..start + large.width as usize));
            }
            let band = Size::new(large.width, pixels.len() as u32 / large.width);
            if let Some(sketch) = sketch {
                let placement = Placement::new(band, Area::at(Point::new(0, -top), large), 0);
                sketch.draw(placement, Area::of(band), pixels);
            }
            top += band.height as i32;
        })
    }
}
