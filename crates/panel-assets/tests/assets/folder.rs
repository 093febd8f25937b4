use std::fs;

use image::ImageFormat::{Bmp, Png};
use panel_core::{Album, Key, Storage, StorageError};

use crate::support::*;

#[test]
fn files_are_found_by_their_leading_number() {
    let png = &red(Png)[..];
    let junk = &b"junk"[..];
    let dir = folder(&[
        ("012.PNG", png),
        ("图片/3_主界面.v2.Png", png),
        ("0T5UIC1.HZK", b"glyphs"),
        ("a/b/5.png", png),
        ("._012.PNG", junk),
        ("Thumbs.db", junk),
        ("__MACOSX/12.png", junk),
        (".git/3.png", junk),
    ]);
    // Linux alone takes a name in GBK.
    #[cfg(target_os = "linux")]
    let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"4\xCE\xC2.png");
    #[cfg(not(target_os = "linux"))]
    let name = "4温.png";
    fs::write(dir.path().join(name), png).unwrap();
    let mut assets = open(&dir);
    for number in [12, 3, 4] {
        assert_eq!(record(&mut assets, page(number)).unwrap(), RED);
    }
    assert_eq!(record(&mut assets, Key::Library(0)).unwrap(), b"glyphs");
    assert_eq!(assets.length(page(5)), Err(StorageError::Missing));
    assert_eq!(warnings(), [""; 0]);
}

#[test]
fn keys_and_outline_fonts_are_listed_from_names_alone() {
    let junk = &b"junk"[..];
    let dir = folder(&[("7.png", junk), ("9.ico", junk), ("30.bin", junk), ("5.ttf", junk), ("a.txt", junk)]);
    let assets = open(&dir);
    let icons = (0..256).map(|number| picture(Album::Icons(9), number));
    let expected: Vec<Key> = [page(7)].into_iter().chain(icons).chain([Key::Library(30)]).collect();
    assert_eq!(Vec::from_iter(assets.keys()), expected);
    assert_eq!(Vec::from_iter(assets.outline_fonts()), [5]);
}

#[test]
fn reads_stay_within_the_record() {
    let dir = folder(&[("30.bin", b"abcd")]);
    let mut assets = open(&dir);
    let mut two = [0; 2];
    assert_eq!((assets.read(Key::Library(0x1E), 2, &mut two), &two), (Ok(()), b"cd"));
    for offset in [3, u32::MAX] {
        assert_eq!(assets.read(Key::Library(0x1E), offset, &mut two), Err(StorageError::Short));
    }
}

#[test]
fn formats_are_numbered_apart_only_where_the_module_does_so() {
    let dir = folder(&[("bmp/000.bmp", &red(Bmp)), ("png/000.png", &blue(Png))]);
    let mut assets = open_with(&dir, &[Album::Bmp, Album::Png]);
    assert_eq!(record(&mut assets, picture(Album::Bmp, 0)).unwrap(), RED);
    assert_eq!(record(&mut assets, picture(Album::Png, 0)).unwrap(), BLUE);
    assert_eq!(warnings(), [""; 0]);

    let mut assets = open(&dir);
    assert_eq!((record(&mut assets, page(0)).unwrap(), assets.rescan()), (RED.into(), vec![]));
    let [warning] = &warnings()[..] else { panic!("not one warning") };
    assert!(warning.contains("000.bmp and ") && warning.contains("000.png are each picture 0"), "{warning}");
}

#[test]
fn the_top_of_the_folder_wins_a_number() {
    let dir = folder(&[("0/1.png", &red(Png)), ("1.png", &blue(Png))]);
    assert_eq!(record(&mut open(&dir), page(1)).unwrap(), BLUE);
}

#[test]
fn a_rescan_finds_what_came_went_and_changed() {
    let png = red(Png);
    let dir = folder(&[("0.png", &png), ("1.png", &png), ("2.png", &png), ("3.png", &png[..30])]);
    let mut assets = open(&dir);
    assert_eq!([0, 1, 2, 3].map(|number| assets.length(page(number)).is_ok()), [true, true, true, false]);
    fs::remove_file(dir.path().join("2.png")).unwrap();
    for name in ["1.png", "3.png", "4.png"] {
        fs::write(dir.path().join(name), blue(Bmp)).unwrap();
    }
    assert_eq!(assets.rescan(), [1, 2, 3, 4].map(page));
    let now = [Ok(RED), Ok(BLUE), Err(StorageError::Missing), Ok(BLUE), Ok(BLUE)];
    assert_eq!([0, 1, 2, 3, 4].map(|n| record(&mut assets, page(n))), now.map(|it| it.map(Vec::from)));
    assert_eq!(assets.rescan(), []);
}
