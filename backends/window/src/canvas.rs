//! The window's pixels: the viewport's as 24-bit colour, with a border during a beep.

use panel_core::{Area, Color, Damage, Size};
use panel_runtime::{Frame, Picture, Rotation, TouchMap, Viewport};

const BEEP_COLOR: u32 = 0xFFB000;
const BEEP_BORDER: usize = 4;

pub(crate) struct Canvas {
    viewport: Viewport,
    /// `0x00RRGGBB`, row by row.
    pixels: Vec<u32>,
    /// The last frame is kept, to be scaled again when the window is resized.
    frame: Frame,
    has_border: bool,
}

impl Canvas {
    pub(crate) fn new(size: Size, rotation: Rotation) -> Self {
        let mut viewport = Viewport::new(size, rotation);
        viewport.set_dimming(true);
        let pixels = vec![0; viewport.picture().pixels().len()];
        Self { viewport, pixels, frame: Frame::default(), has_border: false }
    }

    pub(crate) fn size(&self) -> Size {
        self.viewport.picture().size()
    }

    pub(crate) fn pixels(&self) -> &[u32] {
        &self.pixels
    }

    /// The panel's own pixels, at full backlight.
    pub(crate) fn picture(&self) -> &Picture {
        &self.frame.picture
    }

    pub(crate) fn touch_map(&self) -> TouchMap {
        self.viewport.touch_map()
    }

    /// Has touches mapped as in a window of `size`. Nothing is drawn.
    pub(crate) fn map_touches_in(&mut self, size: Size) {
        self.viewport.resize(size);
    }

    pub(crate) fn set_frame(&mut self, frame: &Frame) {
        self.frame.clone_from(frame);
    }

    /// Brings the pixels up to date, for a window of `size`.
    pub(crate) fn paint(&mut self, size: Size) {
        self.viewport.resize(size);
        let mut damage = self.viewport.update(&self.frame);
        self.frame.damage = Damage::new();
        if std::mem::replace(&mut self.has_border, self.frame.beeping) && !self.has_border {
            damage.add(Area::of(self.size()));
        }
        self.pixels.resize(self.viewport.picture().pixels().len(), 0);
        for &area in damage.areas() {
            self.convert_area(area);
        }
        if self.has_border {
            self.paint_border();
        }
    }

    fn convert_area(&mut self, area: Area) {
        for y in area.top..=area.bottom {
            let start = y as usize * self.size().width as usize + area.left as usize;
            let source = &self.viewport.picture().pixels()[start..][..area.size().width as usize];
            for (pixel, &color) in self.pixels[start..].iter_mut().zip(source) {
                let [red, green, blue] = Color(color).to_rgb();
                *pixel = u32::from_be_bytes([0, red, green, blue]);
            }
        }
    }

    fn paint_border(&mut self) {
        let width = self.size().width as usize;
        let height = self.size().height as usize;
        for (y, row) in self.pixels.chunks_exact_mut(width).enumerate() {
            let across = y.min(height - 1 - y) < BEEP_BORDER;
            let depth = if across { width } else { BEEP_BORDER.min(width) };
            row[..depth].fill(BEEP_COLOR);
            row[width - depth..].fill(BEEP_COLOR);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RED: u32 = 0xFF0000;
    const BLUE: u32 = 0x0000FF;

    fn show(canvas: &mut Canvas, row: &[u16], backlight: u16, beeping: bool) {
        let mut frame = Frame::default();
        frame.picture = Picture::from_pixels(Size::new(row.len() as u32, 1), row.to_vec()).unwrap();
        frame.damage.add(Area::of(frame.picture.size()));
        (frame.backlight, frame.beeping) = (backlight, beeping);
        canvas.set_frame(&frame);
        canvas.paint(canvas.size());
    }

    #[test]
    fn a_resized_window_shows_the_picture_between_bars() {
        let mut canvas = Canvas::new(Size::new(2, 1), Rotation::Deg0);
        show(&mut canvas, &[0xF800, 0x001F], 1000, false);
        assert_eq!(canvas.pixels(), [RED, BLUE]);
        canvas.paint(Size::new(6, 2));
        assert_eq!(canvas.pixels(), [0, RED, RED, BLUE, BLUE, 0].repeat(2));
        show(&mut canvas, &[0xF800, 0xF800], 1000, false);
        assert_eq!(canvas.pixels(), [0, RED, RED, RED, RED, 0].repeat(2));
    }

    #[test]
    fn the_backlight_dims_the_window_but_not_a_screenshot() {
        let mut canvas = Canvas::new(Size::new(1, 1), Rotation::Deg0);
        show(&mut canvas, &[0xFFFF], 0, false);
        assert_eq!((canvas.pixels(), canvas.picture().pixels()), (&[0][..], &[0xFFFF][..]));
    }

    #[test]
    fn a_beep_frames_the_window_and_leaves_no_trace() {
        let mut canvas = Canvas::new(Size::new(9, 11), Rotation::Deg0);
        show(&mut canvas, &[0xF800], 1000, true);
        let middle = [&[BEEP_COLOR; 4][..], &[RED], &[BEEP_COLOR; 4]].concat().repeat(3);
        assert_eq!(canvas.pixels(), [&[BEEP_COLOR; 36][..], &middle, &[BEEP_COLOR; 36]].concat());
        show(&mut canvas, &[0xF800], 1000, false);
        assert_eq!(canvas.pixels(), [&[0; 9][..], &[RED; 81], &[0; 9]].concat());
    }
}
