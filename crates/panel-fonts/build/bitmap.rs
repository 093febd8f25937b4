//! A 1-bit image, and the `.hex` files of ready-made ones.

use std::collections::HashMap;
use std::fs;

/// Pixels packed as `Glyph::rows` has them.
#[derive(Clone)]
pub(crate) struct Bitmap {
    width: usize,
    height: usize,
    pub(crate) rows: Vec<u8>,
}

impl Bitmap {
    pub(crate) fn from_fn(width: usize, height: usize, is_ink: impl Fn(usize, usize) -> bool) -> Self {
        let stride = width.div_ceil(8);
        let mut rows = vec![0; stride * height];
        for y in 0..height {
            for x in 0..width {
                rows[y * stride + x / 8] |= u8::from(is_ink(x, y)) << (7 - x % 8);
            }
        }
        Self { width, height, rows }
    }

    pub(crate) fn is_ink(&self, x: usize, y: usize) -> bool {
        x < self.width
            && y < self.height
            && self.rows[y * self.width.div_ceil(8) + x / 8] & (0x80 >> (x % 8)) != 0
    }
}

/// Reads the ready-made glyphs of a cell size: one `code point:rows` line each, in hexadecimal.
pub(crate) fn read_hex(width: usize, height: usize) -> HashMap<char, Bitmap> {
    let path = format!("data/bitmaps/{width}x{height}.hex");
    let text = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    text.lines()
        .map(|line| parse_line(line, width, height).unwrap_or_else(|| panic!("{path}: bad line {line:?}")))
        .collect()
}

fn parse_line(line: &str, width: usize, height: usize) -> Option<(char, Bitmap)> {
    let (code_point, digits) = line.split_once(':')?;
    let character = char::from_u32(u32::from_str_radix(code_point, 16).ok()?)?;
    let rows: Vec<u8> = (0..digits.len())
        .step_by(2)
        .map(|start| u8::from_str_radix(digits.get(start..start + 2)?, 16).ok())
        .collect::<Option<_>>()?;
    (rows.len() == width.div_ceil(8) * height).then_some((character, Bitmap { width, height, rows }))
}
