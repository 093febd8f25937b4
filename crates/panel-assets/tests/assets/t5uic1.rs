//! The files of a `DWIN_SET` folder, and of DACAI's `private`.

use image::ImageFormat::Jpeg;
use image::RgbImage;
use panel_assets::{Assets, Project};
use panel_core::dialect::{DWIN_HMI, DWIN_T5UIC1};
use panel_core::{Album, Key, Setting, Storage, StorageError};

use crate::icons::zico;
use crate::support::*;

const ENDER: &[u8] = b"T5C1\x81\0\0\0\0\x44\0\0\0\0\0\0";
const READ: [Setting; 6] = [
    Setting::BAUD,
    Setting::TURN,
    Setting::CRC,
    Setting::BLANK_START,
    Setting::BACKLIGHT,
    Setting::PANEL_TYPE,
];

fn settings(files: &[(&str, &[u8])]) -> [Option<u32>; 6] {
    let project = Project::read(folder(files).path()).unwrap();
    assert_eq!(project.dialect.unwrap().name, "dwin-t5uic1");
    READ.map(|setting| project.settings.get(setting))
}

#[test]
fn the_configuration_selects_the_dialect_and_its_start() {
    assert_eq!(settings(&[("T5UIC1.CFG", ENDER)]), [Some(115_200), Some(1), Some(0), Some(0), None, None]);
    assert_eq!(
        settings(&[("DWIN_SET/t5uic1.cfg", b"T5C1\x63\x04\0\0\x03\x30\x5A")]),
        [9600, 3, 1, 1, 0, 4].map(Some)
    );
    assert_eq!(settings(&[("T5UIC1.CFG", b"T5C1\0\x04\0\0\0\x44")])[5], None);
}

#[test]
fn panel_toml_and_another_dialect_win() {
    assert_eq!(
        settings(&[("T5UIC1.CFG", ENDER), ("panel.toml", b"turn = 2")])[..2],
        [Some(115_200), Some(2)]
    );
    let project = Project::read_as(folder(&[("T5UIC1.CFG", ENDER)]).path(), Some(&DWIN_HMI)).unwrap();
    assert_eq!((project.dialect.unwrap().name, project.settings.iter().count()), ("dwin-hmi", 0));
}

#[test]
fn a_bad_configuration_is_one_fault() {
    for (bytes, cause) in [
        (&b""[..], "cut short"),
        (&ENDER[..9], "cut short"),
        (b"54 35 43 31 81 00", "does not start with T5C1"),
        (b"T5C1\0\0\0\0\0\0", "divisor is 0"),
        (b"T5C1\0\0\0\0\x04\0", "divisor is 1024"),
        (b"T5C1\0\x09\0\0\0\x44\x5A", "panel type is 9"),
    ] {
        let dir = folder(&[("T5UIC1.CFG", bytes)]);
        let message = Project::read(dir.path()).unwrap_err().to_string();
        assert!(message.contains("T5UIC1.CFG") && message.contains(cause), "{message}");
        assert_eq!(Project::check(dir.path()).1.len(), 1);
    }
}

#[test]
fn a_font_that_ends_inside_a_bank_is_one_fault() {
    let whole = [0x600, 0x16A00, 125_440, 392_768, 392_769].map(|length| (length, 0));
    let cut = [1, 0x610, 125_439, 0x20020, 392_767].map(|length| (length, 1));
    for (length, faults) in whole.into_iter().chain(cut) {
        let dir = folder(&[("0T5UIC1.HZK", &vec![0; length]), ("T5UIC1_V20.BIN", b"kernel")]);
        let mut assets = Assets::open(dir.path(), &DWIN_T5UIC1).unwrap();
        assets.rescan();
        assert_eq!(assets.length(Key::Library(0)), Ok(length as u32));
        let inventory = Assets::check(dir.path(), &DWIN_T5UIC1).unwrap();
        let counts = [warnings().len(), assets.unnoticed_faults().len(), inventory.faults.len()];
        assert_eq!((counts, inventory.ignored.len()), ([faults; 3], 0), "{length}");
        assert!(Assets::check(dir.path(), &DWIN_HMI).unwrap().faults.is_empty());
    }
}

#[test]
fn a_cut_icon_library_is_reported_even_by_its_whole_icons() {
    let library = icon_library(&[&red(Jpeg), &blue(Jpeg)]);
    let dir = folder(&[("9.ICO", &library[..library.len() - 1])]);
    let mut assets = open(&dir);
    assert_eq!((assets.has_icons(9), assets.has_icons(7)), (true, false));
    assert_eq!(record(&mut assets, picture(Album::Icons(9), 0)).unwrap(), RED);
    assert_eq!(assets.length(picture(Album::Icons(9), 1)), Err(StorageError::Damaged));
    assert_eq!((warnings().len(), assets.unnoticed_faults().len()), (1, 1));
}

#[test]
fn fonts_that_cannot_be_read_are_kept_for_the_replay() {
    let dir = folder(&[("0T5UIC1.HZK", b""), ("1.ttf", b"no font")]);
    let mut assets = Assets::open(dir.path(), &DWIN_T5UIC1).unwrap();
    assert_eq!(assets.length(Key::Library(0)), Err(StorageError::Damaged));
    assert!(assets.glyph(1, panel_core::op::Code::Unicode('A'), panel_core::Size::new(8, 16)).is_none());
    assert_eq!((warnings().len(), assets.unnoticed_faults().len()), (2, 2));
}

#[test]
fn a_private_folder_selects_the_dialect_and_the_size_of_its_pages() {
    let page = encode(RgbImage::new(320, 480), Jpeg);
    assert_eq!(settings(&[("icon/9.zico", &zico(&[(0, &[0; 4])]))])[5], None);
    assert_eq!(settings(&[("config.txt", b"R1=07;"), ("image/0.jpg", &page)])[5], Some(4));
    assert!(Project::read(folder(&[("image/0.jpg", &page)]).path()).unwrap().dialect.is_none());
}

#[test]
fn what_a_real_module_has_no_room_for_is_a_warning() {
    let padded = |mut file: Vec<u8>, length| {
        file.resize(length, 0);
        file
    };
    let page = |length| padded(red(Jpeg), length);
    let library = |length| padded(icon_library(&[&red(Jpeg)]), length);
    let files = [
        ("0_boot.jpg", page(32_769)),
        ("1.jpg", page(32_768)),
        ("16.jpg", page(1000)),
        ("14.ICO", library(65_536)),
        ("15.ICO", library(32_769)),
    ];
    let dir = folder(&files.each_ref().map(|(name, bytes)| (*name, &bytes[..])));
    let inventory = Assets::check(dir.path(), &DWIN_T5UIC1).unwrap();
    let [large, high, long] =
        inventory.warnings.try_into().map(|all: [_; 3]| all.map(|it| it.to_string())).unwrap();
    assert!(large.contains("0_boot.jpg") && large.contains("32 KiB"), "{large}");
    assert!(high.contains("16.jpg") && long.contains("15.ICO") && long.contains("15 to 16"), "{high} {long}");
    assert!(inventory.faults.is_empty());
    assert!(Assets::check(dir.path(), &DWIN_HMI).unwrap().warnings.is_empty());

    let dacai = folder(&[("config.txt", b"R1=07;"), ("image/0.jpg", &page(40_000))]);
    assert!(Assets::check(dacai.path(), &DWIN_T5UIC1).unwrap().warnings.is_empty());
}
