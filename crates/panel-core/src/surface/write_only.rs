//! A surface with no memory.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::Dimensions;
use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::primitives::Rectangle;

use super::{Frame, Surface};

/// Draws straight to a display, for microcontrollers with no RAM for a frame.
///
/// The screen has the display's own size. Commands that read pixels yield a diagnostic.
#[derive(Debug)]
pub struct WriteOnly<D>(pub D);

impl<D: DrawTarget<Color = Rgb565>> Surface for WriteOnly<D> {
    fn frame(&mut self) -> Option<Frame<'_>> {
        None
    }
}

impl<D: Dimensions> Dimensions for WriteOnly<D> {
    fn bounding_box(&self) -> Rectangle {
        self.0.bounding_box()
    }
}

impl<D: DrawTarget<Color = Rgb565>> DrawTarget for WriteOnly<D> {
    type Color = Rgb565;
    type Error = D::Error;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), D::Error> {
        self.0.draw_iter(pixels)
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), D::Error>
    where
        I: IntoIterator<Item = Rgb565>,
    {
        self.0.fill_contiguous(area, colors)
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), D::Error> {
        self.0.fill_solid(area, color)
    }
}
