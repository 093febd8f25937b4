//! The files of an asset folder, each alone in a folder, read as `panel check` and `panel run` read them.

use std::fs;
use std::hint::black_box;

use panel_assets::{Assets, Project};
use panel_core::dialect::{CHUNFUNG, DWIN_T5UIC1, Dialect, LEVETOP, LEVETOP_FRAMED};
use panel_core::{Album, Key, MAX_DEFINITION, PictureHeader, PictureId, Storage, Widget};
use tempfile::TempDir;

use crate::seeds::{assets, root};

/// The libraries that are tables.
const TABLES: [u8; 5] = [0x1A, 0x1B, 0x1C, 0x1D, 0x1E];

/// `UartTFT.ini`, for either of the dialects that have one.
pub fn definitions(input: &[u8]) {
    let dialect = if input.len().is_multiple_of(2) { &LEVETOP } else { &LEVETOP_FRAMED };
    let Some(Folder { assets, .. }) = &mut open("UartTFT.ini", input, dialect) else { return };
    for command in dialect.commands {
        let length = assets.length(Key::Definition { opcode: command.opcode, number: 0 }).unwrap_or(0);
        assert!(length as usize <= MAX_DEFINITION, "a definition has {length} bytes");
    }
}

/// `panel.toml`. The engine must accept each widget that the reader has accepted.
pub fn project(input: &[u8]) {
    let Some(Folder { assets, .. }) = &mut open("panel.toml", input, &CHUNFUNG) else { return };
    let record = record(assets, Key::Widgets).unwrap_or_default();
    for entry in record.get(Widget::HEADER.len()..).unwrap_or_default().as_chunks().0 {
        assert!(Widget::from_bytes(entry).is_some(), "the engine refuses the widget {entry:02X?}");
    }
}

/// A table as the vendor's tool writes it. The first byte chooses which.
pub fn table(input: &[u8]) {
    if let Some((&choice, file)) = input.split_first() {
        open(&format!("{}.bin", TABLES[usize::from(choice) % TABLES.len()]), file, &CHUNFUNG);
    }
}

/// The tables that the golden tests' `panel.toml` compiles to.
pub fn table_seeds() -> Vec<Vec<u8>> {
    let mut assets =
        Assets::open(&root().join("tests/assets/controls"), &CHUNFUNG).expect("the test assets open");
    let seed = |(choice, library)| Some([vec![choice], record(&mut assets, Key::Library(library))?].concat());
    (0..).zip(TABLES).filter_map(seed).collect()
}

/// An icon library, whose content tells its layout.
pub fn icons(input: &[u8]) {
    if let Some(Folder { assets, .. }) = &mut open("9.ICO", input, &DWIN_T5UIC1) {
        check_picture(assets, PictureId { album: Album::Icons(9), number: 0 });
    }
}

/// The test assets' libraries, and one icon in each layout that has a signature.
pub fn icon_seeds() -> Vec<Vec<u8>> {
    let jpeg = assets("0_boot.jpg").into_iter().min_by_key(Vec::len).expect("a JPEG among the test assets");
    let length = (jpeg.len() as u32).to_be_bytes();
    let icl = [&b"DGUS_3\0\0\0\0\0\0\x04\0\0\0\0\0\0\x14\0\x01\0\x01\0\0"[..], &length, &jpeg].concat();
    // One black pixel, in a zlib stream that stores it as it is.
    let zico =
        b"ZICO\x10\0\0\0\0\0\x01\0\x01\0\x01\0\0\0\0\0\x0D\0\0\0\x78\x01\x01\x02\0\xFD\xFF\0\0\0\x02\0\x01";
    [assets(".ico"), vec![icl, zico.to_vec()]].concat()
}

/// `T5UIC1.CFG`.
pub fn configuration(input: &[u8]) {
    open("T5UIC1.CFG", input, &DWIN_T5UIC1);
}

/// A JPEG that the host has uploaded or, if its length is odd, one in a file, which may have padding.
pub fn jpeg(input: &[u8]) {
    let mut assets = Assets::empty();
    if assets.decode(input).is_ok() {
        check_picture(&mut assets, PictureId::DECODED);
    } else if input.len() % 2 == 1 {
        open("0.jpg", input, &DWIN_T5UIC1);
    }
}

/// Checks a folder that holds only this file, and opens it.
fn open(name: &str, bytes: &[u8], dialect: &'static Dialect) -> Option<Folder> {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    fs::write(folder.path().join(name), bytes).expect("the folder takes a file");
    let mut faults = Project::check_as(folder.path(), Some(dialect)).1;
    match Assets::check(folder.path(), dialect) {
        Ok(inventory) => faults.extend(inventory.faults.into_iter().chain(inventory.ignored)),
        Err(fault) => faults.push(fault),
    }
    faults.iter().for_each(|fault| drop(black_box(fault.to_string())));
    Some(Folder { assets: Assets::open(folder.path(), dialect).ok()?, _files: folder })
}

/// Assets read their files when asked, so the files must outlive them.
struct Folder {
    assets: Assets,
    _files: TempDir,
}

fn record(assets: &mut Assets, key: Key) -> Option<Vec<u8>> {
    let mut bytes = vec![0; assets.length(key).ok()? as usize];
    assets.read(key, 0, &mut bytes).expect("a record has as many bytes as its length says");
    Some(bytes)
}

/// A picture that is served must have all the pixels that its header promises.
fn check_picture(assets: &mut Assets, picture: PictureId) {
    let Some(bytes) = record(assets, Key::Picture(picture)) else { return };
    let (header, pixels) = bytes.split_first_chunk().expect("a header");
    let header = PictureHeader::from_bytes(*header).expect("a valid header");
    let count = usize::from(header.width) * usize::from(header.height) * usize::from(header.frames);
    assert_eq!(pixels.len(), count * (2 + usize::from(header.alpha)));
}
