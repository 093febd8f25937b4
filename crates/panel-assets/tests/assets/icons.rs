//! Icon libraries in each vendor's layout.

use std::fs;

use image::ImageFormat::Jpeg;
use miniz_oxide::deflate::compress_to_vec_zlib;
use panel_assets::Assets;
use panel_core::dialect::DWIN_HMI;
use panel_core::{Album, Key, Storage, StorageError};

use crate::support::*;

fn icon(number: u16) -> Key {
    picture(Album::Icons(3), number)
}

/// An `.icl` of JPEGs, each with this much padding in its scan header. Its CRC, length and count are left out.
fn icl(icons: &[(u16, Vec<u8>, &[u8])]) -> Vec<u8> {
    let mut file = b"DGUS_3".to_vec();
    file.resize(16 + 4 * usize::from(icons.last().unwrap().0 + 1), 0);
    for (number, jpeg, padding) in icons {
        let start = (file.len() as u32).to_be_bytes();
        file[16 + 4 * usize::from(*number)..][..4].copy_from_slice(&start);
        let scan = jpeg.windows(4).position(|it| it == [0xFF, 0xDA, 0, 12]).unwrap();
        let mut head = [&jpeg[..scan + 14], padding].concat();
        head[scan + 3] += padding.len() as u8;
        let data = [&jpeg[scan + 14..], &[0, 0]].concat();
        file.extend([0, 1, 0, 1]);
        file.extend((head.len() as u16).to_be_bytes());
        file.extend((data.len() as u32).to_be_bytes());
        file.extend([head, data].concat());
    }
    file
}

/// A `.zico` of icons that claim to be two pixels wide and one high.
pub(crate) fn zico(icons: &[(u16, &[u8])]) -> Vec<u8> {
    let mut directory = Vec::new();
    let mut streams = Vec::new();
    for (number, pixels) in icons {
        let stream = compress_to_vec_zlib(pixels, 6);
        directory.extend([*number, 1, 2, 1].map(u16::to_le_bytes).as_flattened());
        directory.extend([streams.len() as u32, stream.len() as u32].map(u32::to_le_bytes).as_flattened());
        streams.extend(stream);
    }
    [&b"ZICO"[..], &(directory.len() as u32).to_le_bytes(), &directory, &streams].concat()
}

#[test]
fn an_icl_has_gaps_any_padding_and_more_than_256_icons() {
    let file = icl(&[(0, red(Jpeg), &[]), (2, blue(Jpeg), &[0xFF; 3]), (700, red(Jpeg), &[0])]);
    let dir = folder(&[("3_icons.icl", &file)]);
    let mut assets = open(&dir);
    let records = [0, 1, 2, 700, 701].map(|number| record(&mut assets, icon(number)));
    let missing = Err(StorageError::Missing);
    assert_eq!(records, [Ok(RED.into()), missing.clone(), Ok(BLUE.into()), Ok(RED.into()), missing]);
    assert_eq!((assets.keys().count(), assets.keys().last()), (257, Some(icon(700))));
    assert_eq!(Assets::check(dir.path(), &DWIN_HMI).unwrap().items[0].summary.as_deref(), Some("3 icons"));

    fs::write(dir.path().join("3_icons.icl"), icl(&[(0, blue(Jpeg), &[])])).unwrap();
    assert!(assets.rescan().contains(&icon(700)));
    assert_eq!(record(&mut assets, icon(0)).unwrap(), BLUE);
    assert_eq!(assets.length(icon(700)), Err(StorageError::Missing));
    assert_eq!(warnings(), [""; 0]);
}

#[test]
fn a_zico_holds_exact_pixels() {
    let file = zico(&[(5, &[0x00, 0xF8, 0xE0, 0x07]), (6, &[1, 2]), (7, &[0; 6])]);
    let dir = folder(&[("icon/3.zico", &file), ("icon/3.zico12.jpg", &red(Jpeg))]);
    let mut assets = open(&dir);
    assert_eq!(record(&mut assets, icon(5)).unwrap(), [2, 0, 1, 0, 1, 0, 0, 0, 0x00, 0xF8, 0xE0, 0x07]);
    assert_eq!([6, 7].map(|number| assets.length(icon(number))), [Err(StorageError::Damaged); 2]);
    assert_eq!([icon(0), page(3)].map(|key| assets.length(key)), [Err(StorageError::Missing); 2]);
}

#[test]
fn the_ico_of_dgus_has_plain_pixels_and_ten_bit_sides() {
    let mut file = vec![0; 256 << 10];
    // 258 by 1, at word 20000.
    file[8 * 300..][..8].copy_from_slice(&[0x02, 0x01, 0x40, 0x02, 0x00, 0x00, 0xF8, 0x00]);
    file.extend([0xF8, 0x00].repeat(258));
    let dir = folder(&[("3.ICO", &file)]);
    let expected = [vec![2, 1, 1, 0, 1, 0, 0, 0], [0x00, 0xF8].repeat(258)].concat();
    assert_eq!(record(&mut open(&dir), icon(300)).unwrap(), expected);
}

#[test]
fn a_library_that_is_cut_anywhere_is_a_fault() {
    let icl = icl(&[(0, red(Jpeg), &[0]), (1, blue(Jpeg), &[])]);
    for (name, file) in [("3.icl", icl), ("3.zico", zico(&[(0, &[1; 4]), (1, &[2; 4])]))] {
        let dir = folder(&[]);
        for length in (0..file.len()).filter(|length| *length < 80 || length % 37 == 0) {
            fs::write(dir.path().join(name), &file[..length]).unwrap();
            assert_eq!(Assets::check(dir.path(), &DWIN_HMI).unwrap().faults.len(), 1, "{name} at {length}");
        }
    }
}
