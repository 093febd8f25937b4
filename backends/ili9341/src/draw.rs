//! Drawing straight on the display.

use core::iter;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::{OriginDimensions, Point, Size};
use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};
use embedded_graphics_core::primitives::Rectangle;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use crate::windows::Window;
use crate::{Display, Error};

impl<Spi: SpiDevice, Dc: OutputPin, Reset: OutputPin, Block: AsMut<[u8]>> DrawTarget
    for Display<Spi, Dc, Reset, Block>
{
    type Color = Rgb565;
    type Error = Error;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Error> {
        let mut pixels = pixels.into_iter().peekable();
        while let Some(Pixel(start, first)) = pixels.next() {
            let Some(pixel) = Window::clip(&Rectangle::new(start, Size::new(1, 1)), self.size()) else {
                continue;
            };
            // A write may stop short of its window, so the length of the run need not be known.
            let window = Window { right: Window::whole(self.size()).right, ..pixel };
            let rest = (start.x + 1..=i32::from(window.right)).map_while(|x| {
                let next = Point::new(x, start.y);
                Some(pixels.next_if(|pixel| pixel.0 == next)?.1)
            });
            self.write(window, iter::once(first).chain(rest).map(Rgb565::into_storage))?;
        }
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = Rgb565>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Error> {
        let Some(window) = Window::clip(area, self.size()) else { return Ok(()) };
        let above = i32::from(window.top).abs_diff(area.top_left.y) as usize;
        let before = i32::from(window.left).abs_diff(area.top_left.x) as usize;
        let between_rows = area.size.width as usize - window.width();

        let mut colors = colors.into_iter();
        let mut hidden = above.saturating_mul(area.size.width as usize).saturating_add(before);
        let mut column = 0;
        let visible = iter::from_fn(|| {
            let color = colors.nth(hidden)?;
            (column, hidden) = if column + 1 == window.width() { (0, between_rows) } else { (column + 1, 0) };
            Some(color.into_storage())
        });
        self.write(window, visible.take(window.pixels() as usize))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), Error> {
        let Some(window) = Window::clip(area, self.size()) else { return Ok(()) };
        self.write(window, iter::repeat_n(color.into_storage(), window.pixels() as usize))
    }
}
