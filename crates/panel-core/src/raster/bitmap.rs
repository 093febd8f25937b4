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
            let mask = if u16::from(bits) & bit == 0 { 0 } else { u16::MAX };
            *pixel = (self.set.over(*pixel) & mask) | (self.clear.over(*pixel) & !mask);
        }
    }
}

impl Bitmap<'_> {
    pub(crate) const fn stride(size: Size) -> usize {
        size.width.div_ceil(8) as usize
    }

    /// Whether pixel `x` of row `y` is set, and a later column before which all are the same.
    fn run(&self, x: i32, y: i32) -> (bool, i32) {
        let stride = Self::stride(self.size);
        let width = self.size.width as i32;
        if x >= width || y as u32 >= self.size.height {
            return (false, i32::MAX);
        }
        let byte = |x| self.rows.get(y as usize * stride + x as usize / 8).copied().unwrap_or(0);
        let set = byte(x) << (x & 7) >= 128;
        let flip = if set { u8::MAX } else { 0 };
        let mut end = x & !7;
        let mut others = (byte(x) ^ flip) & (u8::MAX >> (x & 7));
        while others == 0 && end + 8 < width {
            end += 8;
            others = byte(end) ^ flip;
        }
        (set, width.min(end + others.leading_zeros() as i32))
    }

    /// Calls `edge` wherever ink begins or ends along height `y`, from the left. Both count in 256ths of a pixel.
    ///
    /// Smooth scaling is bilinear. Solving for its edges costs far less than sampling every pixel.
    fn edges(&self, y: i32, mut edge: impl FnMut(i32)) {
        // A threshold below one half keeps thin strokes when shrinking.
        const THRESHOLD: i32 = 256 * 7 / 16;
        let y = if self.smooth { y - 128 } else { y & !255 };
        let mut x = 0;
        let mut before = 0;
        while x != i32::MAX {
            let (upper, upper_end) = self.run(x, y >> 8);
            let (lower, lower_end) = self.run(x, (y >> 8) + 1);
            let level = i32::from(upper) * (256 - (y & 255)) + i32::from(lower) * (y & 255);
            if (level >= THRESHOLD) != (before >= THRESHOLD) {
                // From the centre of the pixel before. A level that only reaches the threshold is ink.
                let gap = 256 * before.abs_diff(THRESHOLD);
                let slope = before.abs_diff(level);
                let past = (gap - u32::from(level > before)) / slope + 1;
                edge(256 * x + if self.smooth { past as i32 - 128 } else { 0 });
            }
            (x, before) = (upper_end.min(lower_end), level);
        }
    }
}

impl Canvas<'_> {
    /// Draws `bitmap` scaled to `cell`.
    pub(crate) fn bitmap(&mut self, cell: Area, bitmap: &Bitmap<'_>, brush: Brush) {
        let visible = cell.intersection(self.clip());
        if visible.is_empty() {
            return;
        }
        let stride = Bitmap::stride(bitmap.size);
        let whole = bitmap.rows.len() >= stride * bitmap.size.height as usize;
        if let Some(memory) = self.memory()
            && whole
            && cell.size() == bitmap.size
            && visible.left == cell.left
        {
            let rows = &bitmap.rows[(visible.top - cell.top) as usize * stride..];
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
        let step = |from, to: u32| (u64::from(from) << 16).div_ceil(to.into());
        let step_x = step(bitmap.size.width, cell.size().width);
        let step_y = step(bitmap.size.height, cell.size().height);
        // Smooth scaling samples each pixel's centre; plain scaling samples its corner, as the modules do.
        let half: u64 = bitmap.smooth.into();
        for y in visible.top..=visible.bottom {
            let mut left = cell.left;
            let mut set = false;
            let mut paint_until = |end: i32| {
                self.fill(Area::row(left, end.min(cell.right + 1) - 1, y), brush.paint(set));
                (left, set) = (end, !set);
            };
            bitmap.edges((((2 * (y - cell.top) as u64 + half) * step_y) >> 9) as i32, |edge| {
                // The first pixel whose sample is at the edge or past it.
                let halves = ((edge.max(0) as u64) << 9).div_ceil(step_x);
                paint_until(cell.left + ((halves + 1 - half) / 2) as i32);
            });
            paint_until(cell.right + 1);
        }
    }
}
