//! One-bit pictures: glyphs, mostly.

use super::{Canvas, Paint};
use crate::{Area, Size};

/// Rows top down, leftmost pixel in the high bit, each row padded to whole bytes.
#[derive(Clone, Copy)]
pub(crate) struct Bitmap<'a> {
    /// Rows that are missing count as clear.
    pub(crate) rows: &'a [u8],
    pub(crate) size: Size,
    /// Whether scaling rounds off the edges, or repeats and drops whole pixels.
    pub(crate) smooth: bool,
}

/// The paints of set and clear bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Brush {
    pub(crate) set: Paint,
    pub(crate) clear: Paint,
}

impl Brush {
    #[inline]
    fn paint(self, set: bool) -> Paint {
        if set { self.set } else { self.clear }
    }

    /// Paints up to eight pixels. With all eight, this compiles to a few vector instructions.
    #[inline]
    fn cover(self, pixels: &mut [u16], bits: u8) {
        const BITS: [u16; 8] = [128, 64, 32, 16, 8, 4, 2, 1];
        for (pixel, bit) in pixels.iter_mut().zip(BITS) {
            let mask: u16 = if u16::from(bits) & bit == 0 { 0 } else { u16::MAX };
            *pixel = (self.set.over(*pixel) & mask) | (self.clear.over(*pixel) & !mask);
        }
    }
}

impl Bitmap<'_> {
    pub(crate) const fn stride(size: Size) -> usize {
        size.width.div_ceil(8) as usize
    }

    fn bit(&self, x: i32, y: i32) -> bool {
        Area::of(self.size).contains(crate::Point::new(x, y))
            && self
                .rows
                .get(y as usize * Self::stride(self.size) + x as usize / 8)
                .is_some_and(|byte| byte << (x % 8) >= 128)
    }

    /// Whether the bitmap covers a point given in 256ths of its pixels.
    fn covers(&self, x: i32, y: i32) -> bool {
        if !self.smooth {
            return self.bit(x >> 8, y >> 8);
        }
        // Bilinear. A threshold below one half keeps thin strokes when shrinking.
        const THRESHOLD: i32 = 256 * 256 * 7 / 16;
        let (x, y): (i32, i32) = (x - 128, y - 128);
        let across = |row: i32| -> i32 {
            i32::from(self.bit(x >> 8, row)) * (256 - (x & 255))
                + i32::from(self.bit((x >> 8) + 1, row)) * (x & 255)
        };
        across(y >> 8) * (256 - (y & 255)) + across((y >> 8) + 1) * (y & 255) >= THRESHOLD
    }
}

impl Canvas<'_> {
    /// Draws `bitmap` scaled to `cell`.
    pub(crate) fn bitmap(&mut self, cell: Area, bitmap: &Bitmap<'_>, brush: Brush) {
        let visible: Area = cell.intersection(self.clip());
        if visible.is_empty() {
            return;
        }
        let stride: usize = Bitmap::stride(bitmap.size);
        let whole: bool = bitmap.rows.len() >= stride * bitmap.size.height as usize;
        if let Some(memory) = self.memory()
            && whole
            && cell.size() == bitmap.size
            && visible.left == cell.left
        {
            let rows: &[u8] = &bitmap.rows[(visible.top - cell.top) as usize * stride..];
            for (y, bits) in (visible.top..=visible.bottom).zip(rows.chunks_exact(stride)) {
                let (eights, rest): (&mut [[u16; 8]], &mut [u16]) = memory.row(visible, y).as_chunks_mut();
                eights.iter_mut().zip(bits).for_each(|(pixels, &byte)| brush.cover(pixels, byte));
                if let Some(&byte) = bits.get(eights.len()) {
                    brush.cover(rest, byte);
                }
            }
            return;
        }
        // Source pixels per cell pixel, in 65,536ths.
        let step = |from: u32, to: u32| -> u64 { (u64::from(from) << 16).div_ceil(to.into()) };
        let (step_x, step_y): (u64, u64) =
            (step(bitmap.size.width, cell.size().width), step(bitmap.size.height, cell.size().height));
        // Smooth scaling samples each pixel's centre; plain scaling samples its corner, as the modules do.
        let half: u64 = bitmap.smooth.into();
        let source = |offset: i32, step: u64| -> i32 { (((2 * offset as u64 + half) * step) >> 9) as i32 };
        for y in visible.top..=visible.bottom {
            let row: i32 = source(y - cell.top, step_y);
            self.runs(visible.left, visible.right, y, |x| {
                brush.paint(bitmap.covers(source(x - cell.left, step_x), row))
            });
        }
    }
}
