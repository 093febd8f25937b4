//! One shape or glyph that can be drawn at any resolution.

use panel_core::op::Shape;
use panel_core::{Area, Color, Drawing, Primitive};
use tiny_skia::Path;

use crate::figure;
use crate::glyph::Glyph;

#[derive(Clone, Copy, Debug)]
enum Form {
    Figure(Shape, bool),
    Glyph(Glyph),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    form: Form,
    pub(crate) color: Color,
    /// Its bounds, to which it is clipped.
    pub(crate) area: Area,
}

impl Mark {
    /// The mark for what was drawn, unless scaled pixels are as good or are all there is.
    pub(crate) fn of(drawing: &Drawing) -> Option<Self> {
        let form = match drawing.primitive()? {
            Primitive::Figure { shape, filled, .. } if figure::benefits_from_smoothing(&shape) => {
                Form::Figure(shape, filled)
            }
            Primitive::Glyph { code, cell, size, .. } => Form::Glyph(Glyph::find(code, cell, size)?),
            _ => return None,
        };
        Some(Self { form, color: drawing.color(), area: drawing.area() })
    }

    /// Whether it may have an inside that is far from any edge.
    pub(crate) fn is_solid(&self) -> bool {
        matches!(self.form, Form::Figure(_, true) | Form::Figure(Shape::Ring { .. }, _))
    }

    /// The paths to fill, in the panel's pixels. `scale` is how much they will be enlarged.
    pub(crate) fn paths(&self, scale: f32) -> [Option<Path>; 2] {
        match &self.form {
            Form::Figure(shape, filled) => figure::paths(shape, *filled, scale),
            Form::Glyph(glyph) => [glyph.path(), None],
        }
    }
}
