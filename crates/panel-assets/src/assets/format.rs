//! Telling picture formats apart by content, since files are often renamed and not converted.

use image::ImageFormat;

use super::Problem;

pub(super) fn sniff(bytes: &[u8]) -> Result<ImageFormat, Problem> {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga};
    match image::guess_format(bytes) {
        Ok(format @ (Bmp | Gif | Jpeg | Png)) => Ok(format),
        _ if has_tga_header(bytes) => Ok(Tga),
        Ok(other) => Err(format!("it is in the {other:?} format, which is not read; save it as PNG")),
        Err(_) => Err("it is not a BMP, PNG, JPEG, TGA or GIF picture; save it again as one of those".into()),
    }
}

/// TGA has no signature, but few values of its palette type, picture type and depth are legal.
fn has_tga_header(bytes: &[u8]) -> bool {
    matches!(bytes.first_chunk::<18>(), Some([_, 0 | 1, 1..=3 | 9..=11, .., 8 | 15 | 16 | 24 | 32, _]))
}
