//! `0T5UIC1.HZK`: ten banks of ASCII, some tables, and then GB2312. Only its length can show damage.

use crate::error::Problem;

/// The glyph heights of the ASCII banks. Each has 128 glyphs, half as wide as they are high.
const HEIGHTS: [u64; 10] = [12, 16, 20, 24, 28, 32, 40, 48, 56, 64];
/// DWIN's own font lacks the last glyph of the last bank.
const STOCK_ASCII_END: u64 = 0x1_E900;
const GB2312_START: u64 = 0x2_0000;
const GB2312_END: u64 = GB2312_START + 87 * 94 * 32;

/// The problem of a font of `length` bytes, if it ends inside a bank.
pub(crate) fn truncation(length: u64) -> Option<Problem> {
    let cut = |bank: &str| {
        Problem::new(
            format!(
                "the font is cut short at {length} bytes, inside its {bank} glyphs, and built-in ones stand in for the rest"
            ),
            "copy it again",
        )
    };
    let mut end = 0;
    for height in HEIGHTS {
        end += 128 * height * height.div_ceil(16);
        if length <= end {
            let is_whole = length == end || length == STOCK_ASCII_END;
            return (!is_whole).then(|| cut(&format!("{}x{height}", height / 2)));
        }
    }
    (GB2312_START + 1..GB2312_END).contains(&length).then(|| cut("GB2312"))
}
