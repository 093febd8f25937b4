//! The layout of a picture's record.

use crate::Size;

/// The start of a picture's record: width, height, frames and flags, each two bytes, low one first.
///
/// Each frame follows in turn: its RGB565 pixels, row after row and low byte first, and then, if
/// the picture has alpha, one byte for each pixel (0 is clear and 255 opaque).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureHeader {
    /// Columns.
    pub width: u16,
    /// Rows.
    pub height: u16,
    /// 1, unless it is an animation.
    pub frames: u16,
    /// Whether each frame has an alpha plane.
    pub alpha: bool,
}

impl PictureHeader {
    /// How many bytes it takes.
    pub const LENGTH: usize = 8;

    /// One opaque frame.
    pub const fn new(width: u16, height: u16) -> Self {
        Self { width, height, frames: 1, alpha: false }
    }

    /// Its bytes.
    pub fn to_bytes(self) -> [u8; Self::LENGTH] {
        bytemuck::cast([self.width, self.height, self.frames, self.alpha.into()].map(u16::to_le_bytes))
    }

    /// The header in `bytes`, unless it has an unknown flag, no frame, or more bytes than a record can have.
    pub fn from_bytes(bytes: [u8; Self::LENGTH]) -> Option<Self> {
        let words: [[u8; 2]; 4] = bytemuck::cast(bytes);
        let [width, height, frames, flags] = words.map(u16::from_le_bytes);
        let fits = u64::from(width) * u64::from(height) * u64::from(frames) < 1 << 30;
        (flags <= 1 && frames > 0 && fits).then_some(Self { width, height, frames, alpha: flags == 1 })
    }

    /// The size of a frame.
    pub const fn size(self) -> Size {
        Size::new(self.width as u32, self.height as u32)
    }

    /// Where the colour and the alpha of a frame's pixel are in the record.
    pub(crate) const fn offsets(self, frame: u16, x: i32, y: i32) -> (u32, u32) {
        let pixels = self.width as u32 * self.height as u32;
        let start = Self::LENGTH as u32 + frame as u32 * pixels * (2 + self.alpha as u32);
        let index = y as u32 * self.width as u32 + x as u32;
        (start + 2 * index, start + 2 * pixels + index)
    }
}
