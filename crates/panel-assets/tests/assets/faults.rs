use image::ImageFormat::{Bmp, Gif, Jpeg, Png, Tga};
use image::{Rgb, RgbImage};
use panel_assets::Assets;
use panel_core::dialect::DWIN_HMI;
use panel_core::{Album, Storage, StorageError};

use crate::support::*;

fn noise(format: image::ImageFormat) -> Vec<u8> {
    encode(RgbImage::from_fn(24, 24, |x, y| Rgb([(x * y * 37) as u8, (x * 91) as u8, 0])), format)
}

/// The one message about `file`, beside which a sound picture still loads.
fn message(file: &[u8]) -> String {
    let dir = folder(&[("0.png", file), ("1.png", &red(Png))]);
    let mut assets = open(&dir);
    assert_eq!(warnings(), [""; 0], "opening reads no file");
    assert_eq!(assets.length(page(0)), Err(StorageError::Damaged));
    assert_eq!(assets.read(page(0), 0, &mut [0]), Err(StorageError::Damaged));
    assert_eq!(record(&mut assets, page(1)).unwrap(), RED);
    let [warning]: [String; 1] = warnings().try_into().unwrap();
    let faults = Assets::check(dir.path(), &DWIN_HMI).unwrap().faults;
    assert!(warning.contains("0.png: ") && faults.len() == 1 && faults[0].to_string() == warning);
    warning
}

#[test]
fn a_picture_cut_anywhere_is_a_fault() {
    let progressive = include_bytes!("progressive.jpg").to_vec();
    for file in [Bmp, Gif, Jpeg, Png, Tga].map(noise).into_iter().chain([progressive]) {
        // The last bytes of some formats hold no pixels.
        for length in (0..file.len() - 30).step_by(23) {
            message(&file[..length]);
        }
    }
}

#[test]
fn the_end_of_a_thumbnail_is_not_the_end_of_a_jpeg() {
    let jpeg = noise(Jpeg);
    let cut = [b"\xFF\xD8\xFF\xE1\x00\x06\xFF\xD8\xFF\xD9", &jpeg[2..jpeg.len() - 40]].concat();
    assert!(message(&cut).contains("cut short"));
}

#[test]
fn each_fault_has_its_cause() {
    for (file, cause) in [
        (bmp(60_000, 60_000, 24, 0, &[], &[]), "too large"),
        (b"\0\0\x02\0\0\0\0\0\0\0\0\0\x60\xEA\x60\xEA\x18\0".into(), "60000x60000"),
        (b"RIFF\0\0\0\0WEBPVP8 ".into(), "WebP"),
        (b"<html>".into(), "not a BMP, PNG"),
        (vec![], "empty"),
    ] {
        let message = message(&file);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_truncated_icon_library_keeps_its_whole_icons() {
    let jpeg = noise(Jpeg);
    let mut file = vec![0; 4096];
    for icon in [0, 2, 3, 4] {
        let start = (file.len() as u32).to_be_bytes();
        let length = (jpeg.len() as u32).to_be_bytes();
        file[16 * icon..][..11].copy_from_slice(&[&[0, 24, 0, 24], &start[..], &length[1..]].concat());
        file.extend(&jpeg);
    }
    let dir = folder(&[("9.ICO", &file[..4096 + 2 * jpeg.len() + 9]), ("7.ico", &[0, 0, 1, 0, 1, 0])]);
    let mut assets = open(&dir);
    let lengths = [0, 1, 2, 3, 4, 256].map(|icon| assets.length(picture(Album::Icons(9), icon)));
    let whole = Ok(8 + 2 * 24 * 24);
    let unused = Err(StorageError::Missing);
    let lost = Err(StorageError::Damaged);
    assert_eq!(lengths, [whole, unused, whole, lost, lost, unused]);
    assert_eq!(assets.length(picture(Album::Icons(7), 0)), lost);
    let [cut, foreign]: [String; 2] = warnings().try_into().unwrap();
    assert!(cut.contains("lacks 2 of its 4 icons") && foreign.contains("not a DWIN icon library"));
}
