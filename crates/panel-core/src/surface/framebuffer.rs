//! A surface in the caller's RAM.

use core::convert::Infallible;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::OriginDimensions;
use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::primitives::Rectangle;

use super::{Damage, Surface};
use crate::raster::{Canvas, Paint};
use crate::{Area, Color, Point, Size};

/// RGB565 pixels in a slice, array or `Vec` of the caller's, with a record of what has changed.
///
/// The panel gives it its size at power-up. [`Config::pixels`](crate::Config::pixels) says how
/// long the buffer has to be.
#[derive(Debug)]
pub struct Framebuffer<B> {
    buffer: B,
    size: Size,
    damage: Damage,
}

impl<B: AsMut<[u16]>> Framebuffer<B> {
    /// A framebuffer over `buffer`.
    pub const fn new(buffer: B) -> Self {
        Self { buffer, size: Size::zero(), damage: Damage::new() }
    }

    fn borrow(&mut self) -> Frame<'_> {
        Frame { buffer: self.buffer.as_mut(), size: &mut self.size, damage: &mut self.damage }
    }
}

impl<B: AsMut<[u16]>> Surface for Framebuffer<B> {
    fn frame(&mut self) -> Option<Frame<'_>> {
        Some(self.borrow())
    }
}

impl<B> OriginDimensions for Framebuffer<B> {
    fn size(&self) -> Size {
        self.size
    }
}

impl<B: AsMut<[u16]>> DrawTarget for Framebuffer<B> {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        pixels.into_iter().try_for_each(|Pixel(at, color)| self.fill_solid(&Area::pixel(at).into(), color))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), Infallible> {
        let area: Area = (*area).into();
        self.borrow().canvas(area).fill(area, Paint::solid(color.into()));
        Ok(())
    }
}

/// A loan of a [`Framebuffer`]'s memory to the engine.
#[derive(Debug)]
pub struct Frame<'a> {
    buffer: &'a mut [u16],
    size: &'a mut Size,
    pub(crate) damage: &'a mut Damage,
}

impl<'a> Frame<'a> {
    /// Takes as many whole rows of `size` as the buffer holds, and returns whether that is all.
    pub(crate) fn resize(&mut self, size: Size) -> bool {
        let rows: usize = self.buffer.len().checked_div(size.width as usize).unwrap_or(0);
        *self.size = Size::new(size.width, size.height.min(rows.try_into().unwrap_or(u32::MAX)));
        *self.damage = Damage::new();
        self.damage.add(self.area());
        *self.size == size
    }

    pub(crate) fn area(&self) -> Area {
        Area::of(*self.size)
    }

    /// Row `y`, which is empty if it is off the screen.
    pub(crate) fn row(&self, y: i32) -> &[u16] {
        let width: usize = self.size.width as usize;
        if (0..self.size.height as i32).contains(&y) {
            &self.buffer[y as usize * width..][..width]
        } else {
            &[]
        }
    }

    /// Flood fill learns what it damages only as it goes.
    pub(crate) fn flood(self, seed: Point, color: Color) -> Area {
        let screen: Area = self.area();
        let changed: Area = Canvas::in_memory(self.buffer, screen).flood(seed, color);
        self.damage.add(changed);
        changed
    }

    /// A canvas that can change `area` only, which counts as damaged from now on.
    pub(crate) fn canvas(self, area: Area) -> Canvas<'a> {
        let screen: Area = self.area();
        self.damage.add(area.intersection(screen));
        Canvas::in_memory(self.buffer, screen).clipped(area)
    }
}
