//! JPEGs and icon libraries that the host sends.

use std::fs;

use image::ImageFormat::{Jpeg, Png};
use image::{Rgb, RgbImage};
use panel_assets::{Assets, State, Store};
use panel_core::StorageError::{Damaged, Missing};
use panel_core::{Album, Key, PictureId, Storage};
use tempfile::TempDir;

use crate::support::*;

const SLOT: usize = 32 << 10;
const DECODED: Key = Key::Picture(PictureId::DECODED);

fn noise(seed: u64, side: u32) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    encode(RgbImage::from_fn(side, side, |_, _| Rgb([random.u8(..), random.u8(..), random.u8(..)])), Jpeg)
}

/// SRAM after these writes to its start.
fn sram(writes: &[&[u8]]) -> Vec<u8> {
    let mut memory = vec![0; SLOT];
    writes.iter().for_each(|bytes| memory[..bytes.len()].copy_from_slice(bytes));
    memory
}

fn keep(store: &mut Store, slot: u8, bytes: &[u8]) {
    store.begin(Key::Slot(slot)).unwrap();
    store.append(&sram(&[bytes])).unwrap();
    store.commit().unwrap();
}

#[test]
fn a_whole_jpeg_is_decoded_whatever_follows_it() {
    let mut store = Store::new(State::in_memory(), Assets::empty());
    assert_eq!(store.length(DECODED), Err(Missing));
    for (jpeg, expected) in [(red(Jpeg), RED), (red(Jpeg), RED), (blue(Jpeg), BLUE)] {
        store.decode(&sram(&[&noise(1, 64), &jpeg])).unwrap();
        assert_eq!(record(&mut store, DECODED).unwrap(), expected);
    }
    assert_eq!(store.decode(&sram(&[include_bytes!("progressive.jpg")])), Ok(()));
}

#[test]
fn anything_less_is_damaged_and_leaves_no_picture() {
    let (old, new) = (noise(1, 64), noise(2, 64));
    let mut holed = new.clone();
    holed[1024..1536].fill(0);
    let mut huge = new.clone();
    let frame = huge.windows(2).position(|pair| pair == [0xFF, 0xC0]).unwrap();
    huge[frame + 5..frame + 9].fill(0xFF);
    let mut assets = Assets::empty();
    let over_older = sram(&[&noise(3, 96), &new[..2048]]);
    for memory in [vec![], sram(&[]), sram(&[&red(Png)]), sram(&[&new[..2048]]), over_older, holed, huge] {
        assets.decode(&old).unwrap();
        assert_eq!((assets.decode(&memory), assets.length(DECODED)), (Err(Damaged), Err(Damaged)));
    }
}

#[test]
fn no_garbling_panics() {
    let jpeg = noise(1, 24);
    let mut random = fastrand::Rng::with_seed(7);
    let mut assets = Assets::empty();
    for _ in 0..3000 {
        let mut bytes = jpeg.clone();
        (0..3).for_each(|_| bytes[random.usize(..jpeg.len())] = random.u8(..));
        assert_eq!(assets.decode(&bytes), assets.length(DECODED).map(drop));
    }
}

#[test]
fn a_slot_is_a_page_ahead_of_the_assets_and_after_a_restart() {
    let dir = folder(&[("3.png", &red(Png))]);
    let state = TempDir::new().unwrap();
    let start = || Store::new(State::open(state.path()).unwrap(), open(&dir));
    let mut store = start();
    keep(&mut store, 3, &[]);
    assert_eq!(record(&mut store, page(3)).unwrap(), RED);
    keep(&mut store, 3, &blue(Jpeg)[..300]);
    assert_eq!(store.length(page(3)), Err(Damaged));
    keep(&mut store, 3, &blue(Jpeg));
    assert_eq!(record(&mut store, page(3)).unwrap(), BLUE);
    drop(store);
    assert_eq!(record(&mut start(), page(3)).unwrap(), BLUE);
    State::open(state.path()).unwrap().clear().unwrap();
    assert_eq!(record(&mut start(), page(3)).unwrap(), RED);
}

#[test]
fn a_library_spans_slots_and_is_exported_whole() {
    let library = icon_library(&[&red(Jpeg), &noise(1, 160), &blue(Jpeg)]);
    assert_eq!(library.len().div_ceil(SLOT), 2);
    let dir = folder(&[("4.ico", &icon_library(&[&blue(Jpeg)]))]);
    let state = TempDir::new().unwrap();
    let mut store = Store::new(State::open(state.path()).unwrap(), open(&dir));
    let icon = |store: &mut Store, number| record(store, picture(Album::Icons(4), number));
    keep(&mut store, 4, &library[..SLOT]);
    assert_eq!(
        [0, 2, 3].map(|number| icon(&mut store, number)),
        [Ok(RED.into()), Err(Damaged), Err(Missing)]
    );
    keep(&mut store, 5, &library[SLOT..]);
    assert_eq!(icon(&mut store, 2).unwrap(), BLUE);
    keep(&mut store, 0, &red(Jpeg));
    keep(&mut store, 8, &icon_library(&[&red(Jpeg)]));
    assert_eq!([0, 4, 5, 8].map(|library| store.has_icons(library)), [false, true, false, true]);
    drop(store);

    let mut state = State::open(state.path()).unwrap();
    let out = TempDir::new().unwrap();
    let written = state.keys().into_iter().filter_map(|key| state.export(key, out.path()).unwrap()).count();
    assert_eq!(written, 3);
    assert_eq!(fs::read(out.path().join("0.jpg")).unwrap(), red(Jpeg));
    assert_eq!(fs::read(out.path().join("4.ico")).unwrap(), library);
}
