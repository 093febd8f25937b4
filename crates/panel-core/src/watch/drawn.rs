//! What a watcher is told of each change to the framebuffer.

use crate::op::{Code, Font, Shape};
use crate::raster::{Brush, Canvas, Paint, built_in};
use crate::surface::{Device, Frame};
use crate::{Area, Color, Point, Size};

/// What was drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Content<'a> {
    /// The whole area has been painted over.
    Pixels,
    /// Only the pixels that have changed since [`Step::Blending`](super::Step::Blending) have been.
    Blended,
    /// Nothing has been painted over, or a [`Step`](super::Step) has told what.
    Told,
    Figure(&'a Shape, bool, Paint),
    Character(&'a Font, Area, Code, Brush),
}

impl Content<'_> {
    pub(super) fn primitive(self) -> Option<Primitive> {
        match self {
            Self::Pixels | Self::Blended | Self::Told => None,
            Self::Figure(&shape, filled, _) => Some(Primitive::Figure { shape, filled }),
            Self::Character(font, cell, code, _) => {
                let (bitmap, cell) = built_in(font, cell, code)?;
                Some(Primitive::Glyph { code, cell, size: bitmap.size })
            }
        }
    }

    pub(super) fn footprint(self, screen: Size, area: Area, visit: &mut dyn FnMut(Area)) {
        let ink = Paint::solid(Color::WHITE);
        let mut device = Footprint { size: screen, visit };
        let mut canvas = Canvas::on_device(&mut device).clipped(area);
        match self {
            Self::Pixels | Self::Blended | Self::Told => canvas.fill(area, ink),
            Self::Figure(shape, filled, _) => crate::io::draw_shape(&mut canvas, shape, filled, ink),
            Self::Character(font, cell, code, _) => {
                canvas.character(font, cell, code, Brush { set: ink, clear: Paint::NONE });
            }
        }
    }
}

/// Something drawn in one colour, which has a form at any resolution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Primitive {
    /// A shape.
    #[non_exhaustive]
    Figure {
        /// Its form.
        shape: Shape,
        /// Whether the inside is drawn, or only the one-pixel outline.
        filled: bool,
    },
    /// A character in a built-in font.
    #[non_exhaustive]
    Glyph {
        /// The character.
        code: Code,
        /// The area that the glyph's cell is stretched to.
        cell: Area,
        /// The size of the built-in glyph that was used.
        size: Size,
    },
}

/// A change to the framebuffer, just made.
#[derive(Clone, Copy, Debug)]
pub struct Drawn<'a> {
    pub(crate) area: Area,
    pub(crate) content: Content<'a>,
    pub(crate) frame: &'a Frame<'a>,
}

impl Drawn<'_> {
    /// The screen's size.
    pub fn screen(&self) -> Size {
        self.frame.area().size()
    }

    /// The part of the screen that may have changed.
    pub fn area(&self) -> Area {
        self.area
    }

    /// Reads the row from `at` as it is now, with no overlay or flip. It must be on the screen.
    pub fn read_row(&self, at: Point, pixels: &mut [u16]) {
        self.frame.read_layers(at, pixels);
    }

    /// What was drawn and its colour, unless it was a picture or depended on the pixels beneath.
    pub fn primitive(&self) -> Option<(Primitive, Color)> {
        let drawing = self.to_drawing()?;
        Some((drawing.primitive()?, drawing.color()))
    }

    /// Whether it was a figure, which changes no pixel outside its [footprint](Self::footprint).
    pub fn is_figure(&self) -> bool {
        matches!(self.content, Content::Figure(..))
    }

    /// The colour that fills the rest of the area around a glyph, if any does.
    pub fn background(&self) -> Option<Color> {
        let Content::Character(.., brush) = self.content else { return None };
        self.solid(brush.clear)
    }

    /// Yields areas that make up a figure or a glyph's ink, and otherwise the whole area. They may overlap.
    pub fn footprint(&self, visit: &mut dyn FnMut(Area)) {
        self.content.footprint(self.screen(), self.area, visit);
    }

    /// Over a bottom layer, black is a hole and no colour.
    pub(super) fn solid(&self, paint: Paint) -> Option<Color> {
        paint.color().filter(|&color| color != Color::BLACK || !self.frame.is_layered())
    }
}

/// Yields areas that make up the outline of `shape` in `clip`, without drawing it.
pub(crate) fn footprint(shape: &Shape, screen: Size, clip: Area, visit: &mut dyn FnMut(Area)) {
    Content::Figure(shape, false, Paint::NONE).footprint(screen, clip, visit);
}

/// A display that only tells where it is drawn on.
struct Footprint<'a> {
    size: Size,
    visit: &'a mut dyn FnMut(Area),
}

impl Device for Footprint<'_> {
    fn memory(&mut self) -> Option<Frame<'_>> {
        None
    }

    fn extent(&self) -> Size {
        self.size
    }

    fn fill(&mut self, area: Area, _color: Color) -> bool {
        (self.visit)(area);
        true
    }

    fn write(&mut self, area: Area, _pixels: &[u16]) -> bool {
        self.fill(area, Color::WHITE)
    }
}
