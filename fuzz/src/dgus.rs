//! DGUS: the envelope of its frames, and the files of a `DWIN_SET`.

use std::fs;
use std::hint::black_box;

use crc::{CRC_16_MODBUS, Crc};
use panel_assets::{Assets, Project, State, Store};
use panel_core::{Config, Key, Point, Size, Stimulus, Storage, Touch};
use panel_dgus::{DWIN_DGUS, DWIN_DGUS1};
use panel_replay::{Action, Replay};

use crate::seeds::root;

/// The files that are read only for DGUS, by the input's first byte, each with one of the tests' own.
const FILES: [(&str, &str); 9] = [
    ("T5LCFG.CFG", "dgus/T5LCFG.CFG"),
    ("T5UID1.CFG", "dgus-t5/T5UID1.CFG"),
    ("CONFIG.txt", "dgus1/CONFIG.txt"),
    ("13.bin", "dgus/13.bin"),
    ("14.bin", "dgus/14.bin"),
    ("14.bin", "dgus1/14.bin"),
    ("16.wae", "dgus-speaker/16.wae"),
    ("1.LIB", "dgus/1.LIB"),
    ("32.icl", "dgus/40.icl"),
];

/// The frame for as much of `body` as fits in one.
pub fn frame(has_crc: bool, body: &[u8]) -> Vec<u8> {
    let body = &body[..body.len().min(253)];
    let crc = Crc::<u16>::new(&CRC_16_MODBUS).checksum(body).to_le_bytes();
    let crc = if has_crc { &crc[..] } else { &[] };
    [&[0x5A, 0xA5, (body.len() + crc.len()) as u8], body, crc].concat()
}

/// File 14 with its records right after the index, where the editor leaves a gap of 16 KiB.
pub(crate) fn compact(file: &[u8]) -> Vec<u8> {
    let [0x14, b'D', b'G', b'U', b'S', b'_', b'2', 0x10, 0, last, ..] = *file else { return file.to_vec() };
    let end = 0x14 + 4 * usize::from(last);
    let mut compact = [&file[..end], &file[0x4000..]].concat();
    for entry in compact[0x10..end].as_chunks_mut().0 {
        *entry = (u32::from_be_bytes(*entry) - (0x4000 - end) as u32).to_be_bytes();
    }
    compact
}

/// One input for each kind of file.
pub fn seeds() -> Vec<Vec<u8>> {
    let read = |name| fs::read(root().join("tests/assets").join(name)).expect("the test assets are there");
    (0..).zip(FILES).map(|(choice, (_, seed))| [vec![choice], compact(&read(seed))].concat()).collect()
}

/// Checks a folder that holds only this file, and then shows and touches its first pages.
pub fn folder(input: &[u8]) {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let (name, seed) = FILES[usize::from(choice) % FILES.len()];
    let dialect = if seed.starts_with("dgus1") { &DWIN_DGUS1 } else { &DWIN_DGUS };
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    fs::write(folder.path().join(name), bytes).expect("the folder takes a file");
    black_box(Project::check(folder.path()));
    let inventory = Assets::check(folder.path(), dialect).expect("the folder can be listed");
    assert!(inventory.faults.iter().all(|fault| !fault.to_string().contains('\x1B')));

    let mut assets = Assets::open(folder.path(), dialect).expect("the folder can be listed");
    black_box(assets.length(Key::Sound(0)).ok());
    let config = Config::new(dialect).with_size(Size::new(160, 120));
    let mut replay = Replay::new(config, Store::new(State::in_memory(), assets));
    for page in 0..8 {
        replay.apply(Stimulus::Bytes(&frame(false, &[0x82, 0x00, 0x84, 0x5A, 0x01, 0, page])));
        for at in [Point::new(20, 15), Point::new(50, 60), Point::new(100, 15)] {
            replay.apply(Stimulus::Touch(Touch::Press(at)));
            replay.apply(Stimulus::Touch(Touch::Release));
        }
        replay.play(&Action::Wait(20));
    }
}
