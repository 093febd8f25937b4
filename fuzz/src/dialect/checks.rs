//! A watcher and a display that check what they are given.

use std::convert::Infallible;
use std::hint::black_box;
use std::sync::mpsc::Sender;

use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::prelude::{Dimensions, DrawTarget, OriginDimensions, Size};
use embedded_graphics_core::primitives::Rectangle;
use panel_core::{Diagnostic, Note, Watcher};

/// How much of an area is composed. All of it would take most of the run.
const SAMPLED_PIXELS: usize = 2048;

/// Checks diagnostics, and may pass on the opcode and data of each frame.
pub(crate) struct Checks(pub(crate) Option<Sender<Vec<u8>>>);

impl Watcher for Checks {
    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        let message = diagnostic.to_string();
        assert!(!message.contains('\x1B'), "an escape got into {message:?}");
    }

    fn note(&mut self, note: &Note<'_>) {
        if let (Note::Frame { body, .. }, Some(frames)) = (note, &self.0) {
            frames.send(body.to_vec()).expect("the receiver outlives the panel");
        }
    }
}

/// A display that keeps nothing, and allows no fill beyond its edge.
pub(super) struct CheckedDisplay(pub(super) Size);

impl OriginDimensions for CheckedDisplay {
    fn size(&self) -> Size {
        self.0
    }
}

impl DrawTarget for CheckedDisplay {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        black_box(pixels.into_iter().count());
        Ok(())
    }

    fn fill_contiguous<I>(&mut self, area: &Rectangle, colors: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Rgb565>,
    {
        black_box(colors.into_iter().take(SAMPLED_PIXELS).count());
        self.fill_solid(area, Rgb565::default())
    }

    fn fill_solid(&mut self, area: &Rectangle, _color: Rgb565) -> Result<(), Infallible> {
        let inside = area.is_zero_sized() || self.bounding_box().intersection(area) == *area;
        assert!(inside, "{area:?} is beyond a screen of {}", self.0);
        Ok(())
    }
}
