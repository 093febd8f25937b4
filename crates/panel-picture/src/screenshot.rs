//! A [`Picture`] under its other name.

use std::ops::Deref;
use std::path::Path;

use panel_core::{Board, Panel, Protocol, Size, Storage, Surface};

use crate::{Picture, PngError};

/// A [`Picture`] whose `from_pixels` panics where that one's returns `None`. It dereferences to its
/// picture, and converts either way without a copy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screenshot(Picture);

impl Screenshot {
    /// See [`Picture::capture`].
    pub fn capture<S: Surface, T: Storage, B: Board>(panel: &mut Panel<S, T, B, impl Protocol>) -> Self {
        Self(Picture::capture(panel))
    }

    /// A screen of `size` with these pixels, row by row.
    ///
    /// # Panics
    ///
    /// If their number is not that of `size`.
    pub fn from_pixels(size: Size, pixels: Vec<u16>) -> Self {
        Self(Picture::from_pixels(size, pixels).expect("pixels must fill the size"))
    }

    /// Its columns and rows.
    pub fn size(&self) -> Size {
        self.0.size()
    }

    /// Its pixels, row by row.
    pub fn pixels(&self) -> &[u16] {
        self.0.pixels()
    }

    /// See [`Picture::save_png`].
    pub fn save_png(&self, path: &Path) -> Result<(), PngError> {
        self.0.save_png(path)
    }

    /// See [`Picture::load_png`].
    pub fn load_png(path: &Path) -> Result<Self, PngError> {
        Picture::load_png(path).map(Self)
    }
}

impl Deref for Screenshot {
    type Target = Picture;

    fn deref(&self) -> &Picture {
        &self.0
    }
}

impl From<Picture> for Screenshot {
    fn from(picture: Picture) -> Self {
        Self(picture)
    }
}

impl From<Screenshot> for Picture {
    fn from(screenshot: Screenshot) -> Self {
        screenshot.0
    }
}
