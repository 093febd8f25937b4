//! The display as callbacks, with or without a framebuffer in front of it.

use core::ffi::c_void;
use core::ptr::NonNull;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::OriginDimensions;
use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::primitives::Rectangle;
use panel_core::{Area, Color, Frame, Framebuffer, Size, Surface};

use crate::pointer::Growable;
use crate::{Outcome, PanelStatus, call};

/// The most pixels in one `write` to a display.
pub const PANEL_MAX_WRITE: usize = 64;

/// A rectangle on the screen. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct PanelArea {
    /// The leftmost column.
    pub x: u16,
    /// The top row.
    pub y: u16,
    /// Columns.
    pub width: u16,
    /// Rows.
    pub height: u16,
}

impl PanelArea {
    /// `area` must be on the screen.
    pub(crate) fn new(area: Area) -> Self {
        let Size { width, height } = area.size();
        Self { x: area.left as u16, y: area.top as u16, width: width as u16, height: height as u16 }
    }
}

/// A display. Its callbacks return whether it took the pixels.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[non_exhaustive]
pub struct PanelDisplay {
    /// `sizeof(PanelDisplay)`.
    pub size: usize,
    /// Passed to each callback.
    pub context: *mut c_void,
    /// Required. Draws `count` pixels from (`x`, `y`) to the right. They last until it returns.
    pub write: Option<
        unsafe extern "C" fn(context: *mut c_void, x: u16, y: u16, pixels: *const u16, count: usize) -> bool,
    >,
    /// Fills an area with one colour, which is quicker than the writes that it saves.
    pub fill: Option<unsafe extern "C" fn(context: *mut c_void, area: *const PanelArea, color: u16) -> bool>,
}

// SAFETY: a size, and then nullable pointers.
unsafe impl Growable for PanelDisplay {}

/// The caller's pixels.
pub(crate) struct Pixels(pub(crate) NonNull<[u16]>);

impl AsMut<[u16]> for Pixels {
    fn as_mut(&mut self) -> &mut [u16] {
        // SAFETY: the caller of `panel_init` has lent them for the life of the panel.
        unsafe { self.0.as_mut() }
    }
}

/// The one surface of this library, so that the choice is made when it runs. The engine draws in the
/// framebuffer if there is one; as a [`DrawTarget`], it is always the display.
pub(crate) struct Screen {
    pub(crate) display: PanelDisplay,
    pub(crate) size: Size,
    pub(crate) framebuffer: Option<Framebuffer<Pixels>>,
}

impl Screen {
    fn visible(&self, area: &Rectangle) -> Area {
        Area::from(*area).intersection(Area::of(self.size))
    }

    fn write(&mut self, x: i32, y: i32, pixels: &[u16]) -> Outcome {
        accepted(call!(self.display, write, x as u16, y as u16, pixels.as_ptr(), pixels.len()))
    }
}

fn accepted(answer: Option<bool>) -> Outcome {
    if answer == Some(true) { Ok(()) } else { Err(PanelStatus::Display) }
}

impl Surface for Screen {
    fn frame(&mut self) -> Option<Frame<'_>> {
        self.framebuffer.as_mut()?.frame()
    }
}

impl OriginDimensions for Screen {
    fn size(&self) -> Size {
        self.framebuffer.as_ref().map_or(self.size, OriginDimensions::size)
    }
}

impl DrawTarget for Screen {
    type Color = Rgb565;
    type Error = PanelStatus;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Outcome {
        pixels
            .into_iter()
            .try_for_each(|Pixel(at, color)| self.fill_solid(&Rectangle::new(at, Size::new_equal(1)), color))
    }

    fn fill_contiguous<I: IntoIterator<Item = Rgb565>>(&mut self, area: &Rectangle, colors: I) -> Outcome {
        let whole = Area::from(*area);
        let visible = self.visible(area);
        let mut colors = colors.into_iter();
        let mut run = [0; PANEL_MAX_WRITE];
        let mut count = 0;
        for y in whole.top..=visible.bottom {
            for (x, color) in (whole.left..=whole.right).zip(&mut colors) {
                if y < visible.top || !(visible.left..=visible.right).contains(&x) {
                    continue;
                }
                run[count] = Color::from(color).0;
                count += 1;
                if count == run.len() || x == visible.right {
                    self.write(x + 1 - count as i32, y, &run[..count])?;
                    count = 0;
                }
            }
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Outcome {
        let area = self.visible(area);
        if area.is_empty() {
            Ok(())
        } else if self.display.fill.is_some() {
            accepted(call!(self.display, fill, &PanelArea::new(area), Color::from(color).0))
        } else {
            self.fill_contiguous(&area.into(), core::iter::repeat(color))
        }
    }
}
