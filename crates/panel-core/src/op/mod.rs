//! The operations that every dialect shares.
//!
//! An [`Op`] borrows its frame: lists and strings are iterators over the bytes, never copies.

mod figure;
mod text;

pub use figure::{Draw, Figure, Ink, Path, Polygon, Shape, Shift};
pub use panel_fonts::Code;
pub use text::{Characters, Encoding, Flow, Font, Text, TextOp};

/// One thing for the engine to do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Op<'a> {
    /// Nothing: the command is known, and has no effect here.
    Nothing,
    /// Shapes and pixels.
    Draw(Draw<'a>),
    /// Strings, and how they are set.
    Text(TextOp<'a>),
    /// The link and the module's settings.
    System(System<'a>),
}

/// An operation on the link or the module's settings.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum System<'a> {
    /// Answers with [`Event::Identity`](crate::Event::Identity).
    Identify,
    /// Repeats the request, then turns the CRC on or off.
    SetCrc {
        /// Whether frames carry a CRC from now on.
        on: bool,
        /// The request's data bytes.
        echo: &'a [u8],
    },
}

/// Lets a decoder end in `.into()`.
macro_rules! into_op {
    ($($variant:ident($part:ty)),* $(,)?) => {$(
        impl<'a> From<$part> for Op<'a> {
            fn from(part: $part) -> Self {
                Self::$variant(part)
            }
        }
    )*};
}

into_op!(Draw(Draw<'a>), Text(TextOp<'a>), System(System<'a>));

impl<'a> From<Text<'a>> for Op<'a> {
    fn from(text: Text<'a>) -> Self {
        Self::Text(TextOp::Write(text))
    }
}
