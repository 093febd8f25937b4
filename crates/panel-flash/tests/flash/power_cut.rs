//! Stops the flash at every write and erase, in five ways.

use fastrand::Rng;
use panel_core::{Key, StorageError};
use panel_flash::MountError;

use crate::mock::{Mock, Serial, Tear, get, put};
use crate::model::{Change, Model};

const TEARS: [Tear; 5] = [Tear::Unseen, Tear::FirstHalf, Tear::SecondHalf, Tear::SomeBits, Tear::All];

fn cut_everywhere<const R: usize, const W: usize, const E: usize>(sector: u32, sectors: u32, count: usize) {
    let mut random = Rng::with_seed(W as u64);
    let changes: Vec<Change> = (0..count).map(|_| Change::random(&mut random, 3000)).collect();
    let mut start = Mock::<R, W, E>::packed(sector, sectors);
    let mut model = Model::new();
    // Each run of changes has one mount, and starts from what the run before left.
    for run in changes.chunks(6) {
        'cuts: for when in start.0.borrow().changes.. {
            for tear in TEARS {
                let flash = start.copy();
                flash.0.borrow_mut().cut = Some((when, tear));
                let mut storage = flash.mount();
                let mut before = model.clone();
                let Some(cut) = run.iter().find(|change| {
                    let outcome = change.make(&mut storage).map(|()| before = before.after(change));
                    assert_eq!(outcome.err(), flash.0.borrow().off.then_some(StorageError::Device));
                    outcome.is_err()
                }) else {
                    break 'cuts;
                };
                flash.0.borrow_mut().off = false;
                // Without a new mount, it is a chip that failed once.
                if when % 3 > 0 {
                    storage = flash.mount();
                }
                assert_eq!(storage.status(), Ok(()), "{when} {tear:?}");
                let found = Model::of(&mut storage);
                assert!(found == before || found == before.after(cut), "{when} {tear:?}");
                run[0].make(&mut storage).unwrap();
                assert!(Model::of(&mut flash.mount()) == found.after(&run[0]), "{when} {tear:?}");
            }
        }
        start = start.copy();
        let mut storage = start.mount();
        for change in run {
            change.make(&mut storage).unwrap();
            model = model.after(change);
        }
    }
    let erased = start.0.borrow().erases.len() * E;
    assert!(erased as u32 > 2 * sector * sectors, "the log must go round twice");
}

#[test]
fn on_a_serial_flash() {
    cut_everywhere::<1, 1, 4096>(4096, 4, 48);
}

#[test]
fn on_an_internal_flash_with_ecc_words() {
    cut_everywhere::<4, 8, 2048>(2048, 7, 60);
}

#[test]
fn on_a_flash_of_small_pages() {
    cut_everywhere::<16, 256, 1024>(4096, 8, 48);
}

#[test]
fn cut_after_cut_loses_neither_data_nor_room() {
    let flash = Mock::<2, 4, 2048>::packed(2048, 10);
    let mut model = Model::new();
    let mut random = Rng::with_seed(1);
    for round in 0..1500 {
        let when = flash.0.borrow().changes + random.usize(..if round % 9 == 0 { 600 } else { 30 });
        flash.0.borrow_mut().cut = Some((when, TEARS[round % 5]));
        let mut storage = flash.mount();
        let cut = loop {
            let change = Change::random(&mut random, 5000);
            match change.make(&mut storage) {
                Ok(()) => model = model.after(&change),
                Err(error) => {
                    assert_eq!(error, StorageError::Device, "round {round}");
                    break change;
                }
            }
            assert!(Model::of(&mut storage) == model, "round {round}");
        };
        flash.0.borrow_mut().off = false;
        let found = Model::of(&mut flash.mount());
        assert!(found == model || found == model.after(&cut), "round {round}");
        model = found;
    }
}

#[test]
fn a_format_that_is_cut_can_be_repeated() {
    let used = Serial::packed(4096, 3);
    put(&mut used.mount(), Key::Alarms, b"old").unwrap();
    for (start, changes) in [(used, 2), (Serial::holding(vec![0; 4 * 4096]), 5)] {
        for (when, tear) in (0..changes).flat_map(|when| TEARS.map(|tear| (when, tear))) {
            let flash = start.copy();
            flash.0.borrow_mut().cut = Some((start.0.borrow().changes + when, tear));
            assert_eq!(flash.mount().format(), Err(StorageError::Device));
            flash.0.borrow_mut().off = false;
            let mut storage = flash.mount();
            assert_ne!(storage.status(), Err(MountError::DamagedArea));
            storage.format().unwrap();
            assert_eq!(get(&mut storage, Key::Alarms), Err(StorageError::Missing));
            put(&mut storage, Key::Alarms, b"new").unwrap();
        }
    }
}
