//! The window's pixels: the picture scaled, centred and dimmed, with a border during a beep.

use panel_core::{Area, Color, Point, Size};
use panel_runtime::{Frame, Letterbox};

/// A backlight scales light, and a monitor's light is its pixel value to about this power.
const GAMMA: f32 = 2.2;
const BEEP_COLOR: u32 = 0xFFB000;
const BEEP_BORDER: usize = 4;

pub(crate) struct Canvas {
    size: Size,
    /// `0x00RRGGBB`, row by row.
    pixels: Vec<u32>,
    /// The picture is kept, to be scaled again when the window is resized.
    picture: Vec<u16>,
    picture_size: Size,
    backlight: u16,
    beeping: bool,
}

impl Canvas {
    pub(crate) fn new(size: Size) -> Self {
        Self {
            size,
            pixels: vec![0; count(size)],
            picture: vec![0; count(size)],
            picture_size: size,
            backlight: 0,
            beeping: false,
        }
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    pub(crate) fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    /// The panel's own pixels, at full backlight.
    pub(crate) fn picture(&self) -> (Size, &[u16]) {
        (self.picture_size, &self.picture)
    }

    pub(crate) fn set_beeping(&mut self, beeping: bool) {
        if std::mem::replace(&mut self.beeping, beeping) != beeping {
            self.repaint();
        }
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
            self.paint_border();
        } else {
            (self.picture_size, self.backlight) = (size, backlight);
            self.repaint();
        }
    }

    fn repaint(&mut self) {
        self.pixels.clear();
        self.pixels.resize(count(self.size), 0);
        self.paint(Area::of(self.picture_size));
        self.paint_border();
    }

    fn paint_border(&mut self) {
        if !self.beeping {
            return;
        }
        let (width, height): (usize, usize) = (self.size.width as usize, self.size.height as usize);
        for (y, row) in self.pixels.chunks_exact_mut(width).enumerate() {
            let across: bool = y.min(height - 1 - y) < BEEP_BORDER;
            let depth: usize = if across { width } else { BEEP_BORDER.min(width) };
            row[..depth].fill(BEEP_COLOR);
            row[width - depth..].fill(BEEP_COLOR);
        }
    }

    fn paint(&mut self, damage: Area) {
        let letterbox: Letterbox = Letterbox::fit(self.picture_size, self.size);
        let area: Area = letterbox.to_screen(damage);
        let columns: Vec<usize> =
            (area.left..=area.right).map(|x| letterbox.nearest(Point::new(x, 0)).x as usize).collect();
        let gain: f32 = (f32::from(self.backlight) / f32::from(Frame::FULL_BACKLIGHT)).powf(GAMMA.recip());
        let dimmed: [u8; 256] =
            std::array::from_fn(|level: usize| -> u8 { (level as f32 * gain).round() as u8 });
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
        canvas.update(Size::new(1, 1), &[0xFFFF], &[], 218);
        // Mid grey gives 21.8% of white's light.
        assert_eq!(canvas.pixels(), [0x808080]);
        canvas.update(Size::new(1, 1), &[0xFFFF], &[], 0);
        assert_eq!(canvas.pixels(), [0]);
    }

    #[test]
    fn a_beep_frames_the_window_and_leaves_no_trace() {
        let mut canvas = Canvas::new(Size::new(9, 9));
        canvas.set_beeping(true);
        canvas.update(Size::new(1, 1), &[0x001F], &[], 1000);
        canvas.update(Size::new(1, 1), &[0xF800], &[Area::new(0, 0, 0, 0)], 1000);
        assert_eq!(canvas.pixels(), [&[BEEP_COLOR; 40][..], &[RED], &[BEEP_COLOR; 40]].concat());
        canvas.set_beeping(false);
        assert_eq!(canvas.pixels(), [RED; 81]);
    }
}
