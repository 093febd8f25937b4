use image::ImageFormat::{Bmp, Gif, Png, Tga};
use image::codecs::gif::GifEncoder;
use image::{Frame, Rgba, RgbaImage};
use panel_assets::picture_record;
use panel_core::{Album, Color};

use crate::support::*;

fn decoded(file: &[u8]) -> Vec<u8> {
    picture_record(&folder(&[("any.png", file)]).path().join("any.png")).unwrap()
}

#[test]
fn content_decides_the_format() {
    for format in [Bmp, Png, Tga, Gif] {
        assert_eq!(decoded(&red(format)), RED, "{format:?}");
    }
}

#[test]
fn a_progressive_jpeg_is_red_then_blue() {
    let record = decoded(include_bytes!("progressive.jpg"));
    assert_eq!(record[..8], [32, 0, 16, 0, 1, 0, 0, 0]);
    assert_eq!(record[8..], [[0x00, 0xF8].repeat(16), [0x1F, 0x00].repeat(16)].concat().repeat(16));
}

#[test]
fn bmps_of_every_depth_and_row_order() {
    let red_over_blue = [1, 0, 2, 0, 1, 0, 0, 0, 0x00, 0xF8, 0x1F, 0x00];
    let unused_alpha =
        [&[0xFF_0000, 0xFF00, 0xFF, 0xFF00_0000].map(u32::to_le_bytes).concat()[..], &[0; 52]].concat();
    for (name, file) in [
        ("8", bmp(1, 2, 8, 0, &[255, 0, 0, 0, 0, 0, 255, 0], &[0, 0, 0, 0, 1, 0, 0, 0])),
        ("555", bmp(1, 2, 16, 0, &[], &[0x1F, 0, 0, 0, 0, 0x7C, 0, 0])),
        ("top-down", bmp(1, -2, 24, 0, &[], &[0, 0, 255, 0, 255, 0, 0, 0])),
        ("32", bmp(1, 2, 32, 3, &unused_alpha, &[255, 0, 0, 0, 0, 0, 255, 0])),
    ] {
        assert_eq!(decoded(&file), red_over_blue, "{name}");
    }
}

#[test]
fn every_rgb565_colour_survives() {
    let pixels: Vec<u8> = (0..=u16::MAX).flat_map(u16::to_le_bytes).collect();
    let masks = [0xF800, 0x07E0, 0x001F].map(u32::to_le_bytes).concat();
    assert!(decoded(&bmp(256, -256, 16, 3, &masks, &pixels))[8..] == pixels);
    let wide = image::RgbImage::from_fn(256, 256, |x, y| Color((y << 8 | x) as u16).to_rgb().into());
    assert!(decoded(&encode(wide, Png))[8..] == pixels);
}

#[test]
fn alpha_is_kept_only_where_it_matters() {
    for format in [Png, Tga, Bmp] {
        let file = |alpha| encode(RgbaImage::from_pixel(1, 1, Rgba([255, 0, 0, alpha])), format);
        assert_eq!(decoded(&file(255)), RED);
        assert_eq!(decoded(&file(128)), [1, 0, 1, 0, 1, 0, 1, 0, 0x00, 0xF8, 128]);
    }
    assert_eq!(decoded(&encode(RgbaImage::new(1, 1), Png)), [1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0]);
}

#[test]
fn a_gif_is_all_its_frames_only_as_an_animation() {
    let mut gif = Vec::new();
    let frames =
        [[255, 0, 0, 255], [0, 0, 255, 255]].map(|c| Frame::new(RgbaImage::from_pixel(1, 1, Rgba(c))));
    GifEncoder::new(&mut gif).encode_frames(frames).unwrap();
    let dir = folder(&[("0.gif", &gif)]);
    assert_eq!(record(&mut open(&dir), page(0)).unwrap(), RED);
    let mut assets = open_with(&dir, &[Album::Main, Album::Animations]);
    let both = [1, 0, 1, 0, 2, 0, 0, 0, 0x00, 0xF8, 0x1F, 0x00];
    assert_eq!(record(&mut assets, picture(Album::Animations, 0)).unwrap(), both);
}
