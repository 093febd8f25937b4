//! A change to the picture that a watcher can keep, and work on later.

use super::drawn::{Content, Drawn, Primitive};
use crate::op::{Code, Font, Shape};
use crate::raster::{Brush, Paint};
use crate::{Area, Color, Size};

#[derive(Clone, Copy, Debug)]
enum Form {
    Figure(Shape, bool),
    Character(Font, Area, Code),
}

/// A figure or a built-in character in plain colours. It needs no framebuffer to say what it painted.
#[derive(Clone, Copy, Debug)]
pub struct Drawing {
    screen: Size,
    area: Area,
    form: Form,
    color: Color,
    background: Option<Color>,
}

impl Drawn<'_> {
    /// A copy to keep, unless it was a picture or depended on the pixels beneath.
    #[inline]
    pub fn to_drawing(&self) -> Option<Drawing> {
        let (form, paint, background) = match self.content {
            Content::Figure(&shape, filled, paint) => (Form::Figure(shape, filled), paint, None),
            Content::Character(&font, cell, code, Brush { set, clear }) => {
                let background = if clear == Paint::NONE { None } else { Some(self.solid(clear)?) };
                (Form::Character(font, cell, code), set, background)
            }
            _ => return None,
        };
        Some(Drawing { screen: self.screen(), area: self.area, form, color: self.solid(paint)?, background })
    }
}

impl Drawing {
    pub(crate) fn character(
        screen: Area,
        font: &Font,
        cell: Area,
        code: Code,
        (color, background): (Color, Option<Color>),
    ) -> Self {
        let form = Form::Character(*font, cell, code);
        Self { screen: screen.size(), area: cell.intersection(screen), form, color, background }
    }

    /// The part of the screen that it may have changed.
    pub fn area(&self) -> Area {
        self.area
    }

    /// The colour of its [footprint](Self::footprint).
    pub fn color(&self) -> Color {
        self.color
    }

    /// The colour that fills the rest of the area, if any does.
    pub fn background(&self) -> Option<Color> {
        self.background
    }

    /// Its form, unless it is a character that no font has.
    pub fn primitive(&self) -> Option<Primitive> {
        self.content().primitive()
    }

    /// Yields areas that make up the figure or the glyph's ink. They may overlap.
    pub fn footprint(&self, visit: &mut dyn FnMut(Area)) {
        self.content().footprint(self.screen, self.area, visit);
    }

    fn content(&self) -> Content<'_> {
        let set = Paint::solid(self.color);
        match &self.form {
            Form::Figure(shape, filled) => Content::Figure(shape, *filled, set),
            Form::Character(font, cell, code) => {
                Content::Character(font, *cell, *code, Brush { set, clear: Paint::NONE })
            }
        }
    }
}
