//! A surface with no memory.

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::Dimensions;
use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::primitives::Rectangle;

use super::{Frame, Surface};
use crate::Fault;

/// Draws straight to a display, for microcontrollers with no RAM for a frame.
///
/// The screen has the display's own size. Commands that read pixels yield a diagnostic. So does a write
/// that fails: wrap the display in [`KeepError`] to learn why.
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

/// A display whose last error is kept, where a panel would only report [`Fault::Display`].
#[derive(Debug)]
#[non_exhaustive]
pub struct KeepError<D: DrawTarget> {
    /// The display.
    pub display: D,
    /// Its last error, until the caller takes that.
    pub error: Option<D::Error>,
}

impl<D: DrawTarget> KeepError<D> {
    /// Wraps `display`.
    pub const fn new(display: D) -> Self {
        Self { display, error: None }
    }

    fn draw(&mut self, draw: impl FnOnce(&mut D) -> Result<(), D::Error>) -> Result<(), Fault> {
        draw(&mut self.display).map_err(|error| {
            self.error = Some(error);
            Fault::Display
        })
    }
}

impl<D: DrawTarget> Dimensions for KeepError<D> {
    fn bounding_box(&self) -> Rectangle {
        self.display.bounding_box()
    }
}

impl<D: DrawTarget> DrawTarget for KeepError<D> {
    type Color = D::Color;
    type Error = Fault;

    fn draw_iter<I: IntoIterator<Item = Pixel<D::Color>>>(&mut self, pixels: I) -> Result<(), Fault> {
        self.draw(|display| display.draw_iter(pixels))
    }

    fn fill_contiguous<I: IntoIterator<Item = D::Color>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Fault> {
        self.draw(|display| display.fill_contiguous(area, colors))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: D::Color) -> Result<(), Fault> {
        self.draw(|display| display.fill_solid(area, color))
    }
}
