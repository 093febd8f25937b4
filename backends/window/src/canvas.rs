//! The window's pixels: the picture scaled, centred and dimmed.

use panel_core::{Area, Color, Point, Size};
use panel_runtime::{Frame, Letterbox};

pub(crate) struct Canvas {
    size: Size,
    /// `0x00RRGGBB`, row by row.
    pixels: Vec<u32>,
    /// The picture is kept, to be scaled again when the window is resized.
    picture: Vec<u16>,
    picture_size: Size,
    backlight: u16,
}

impl Canvas {
    pub(crate) fn new(size: Size) -> Self {
        Self {
            size,
            pixels: vec![0; count(size)],
            picture: vec![0],
            picture_size: Size::new(1, 1),
            backlight: 0,
        }
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    pub(crate) fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    pub(crate) fn letterbox(&self) -> Letterbox {
        Letterbox::fit(self.picture_size, self.size)
    }

    /// Follows the window's size. Returns whether it has changed.
    pub(crate) fn resize(&mut self, size: Size) -> bool {
        let changed: bool = std::mem::replace(&mut self.size, size) != size;
        if changed {
            self.repaint();
        }
        changed
    }

    pub(crate) fn update(&mut self, size: Size, picture: &[u16], damage: &[Area], backlight: u16) {
        picture.clone_into(&mut self.picture);
        if (self.picture_size, self.backlight) == (size, backlight) {
            damage.iter().for_each(|&area| self.paint(area));
        } else {
            (self.picture_size, self.backlight) = (size, backlight);
            self.repaint();
        }
    }

    fn repaint(&mut self) {
        self.pixels.clear();
        self.pixels.resize(count(self.size), 0);
        self.paint(Area::of(self.picture_size));
    }

    fn paint(&mut self, damage: Area) {
        let letterbox: Letterbox = self.letterbox();
        let area: Area = letterbox.to_screen(damage);
        let columns: Vec<usize> =
            (area.left..=area.right).map(|x| letterbox.nearest(Point::new(x, 0)).x as usize).collect();
        let dimmed: [u8; 256] = std::array::from_fn(|level| {
            (level * usize::from(self.backlight) / usize::from(Frame::FULL_BACKLIGHT)).min(255) as u8
        });
        for y in area.top..=area.bottom {
            let row: usize = letterbox.nearest(Point::new(0, y)).y as usize;
            let source: &[u16] = &self.picture[row * self.picture_size.width as usize..];
            let start: usize = y as usize * self.size.width as usize + area.left as usize;
            for (pixel, &column) in self.pixels[start..].iter_mut().zip(&columns) {
                let [red, green, blue]: [u8; 3] = Color(source[column]).to_rgb();
                let dim = |level: u8| -> u8 { dimmed[usize::from(level)] };
                *pixel = u32::from_be_bytes([0, dim(red), dim(green), dim(blue)]);
            }
        }
    }
}

fn count(size: Size) -> usize {
    size.width as usize * size.height as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    const RED: u32 = 0xFF0000;
    const BLUE: u32 = 0x0000FF;

    #[test]
    fn a_resized_window_shows_the_picture_between_bars() {
        let mut canvas = Canvas::new(Size::new(2, 1));
        canvas.update(Size::new(2, 1), &[0xF800, 0x001F], &[], 1000);
        assert_eq!(canvas.pixels(), [RED, BLUE]);
        assert!(canvas.resize(Size::new(6, 2)));
        assert_eq!(canvas.pixels(), [0, RED, RED, BLUE, BLUE, 0].repeat(2));
        canvas.update(Size::new(2, 1), &[0xF800, 0xF800], &[Area::new(1, 0, 1, 0)], 1000);
        assert_eq!(canvas.pixels(), [0, RED, RED, RED, RED, 0].repeat(2));
    }

    #[test]
    fn the_backlight_dims_pixels_that_have_not_changed() {
        let mut canvas = Canvas::new(Size::new(1, 1));
        canvas.update(Size::new(1, 1), &[0xFFFF], &[], 1000);
        canvas.update(Size::new(1, 1), &[0xFFFF], &[], 200);
        assert_eq!(canvas.pixels(), [0x333333]);
    }
}
