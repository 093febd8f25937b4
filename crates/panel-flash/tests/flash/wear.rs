//! How often sectors are erased.

use panel_core::{Key, Storage, StorageError};

use crate::mock::{Serial, get, noise, put};

fn erases(flash: &Serial) -> Vec<usize> {
    let cells = flash.0.borrow();
    let count = |at| cells.erases.iter().filter(|&&block| block as usize == at).count();
    (0..cells.bytes.len()).step_by(4096).map(count).collect()
}

#[test]
fn wear_is_even_beside_a_record_that_never_changes() {
    let flash = Serial::packed(4096, 16);
    let screen = noise(1, 20_000);
    let mut storage = flash.mount();
    put(&mut storage, Key::Slot(0), &screen).unwrap();
    for round in 0..20_000 {
        put(&mut storage, Key::Settings, &noise(round, 16)).unwrap();
    }
    let counts = erases(&flash);
    assert_eq!(counts[0], 0, "the image is never erased");
    assert!(counts[1..].iter().max().unwrap() - counts[1..].iter().min().unwrap() <= 1, "{counts:?}");
    // The writes fill 200 sectors. The screen's five are carried over for every four of those.
    assert!(counts.iter().sum::<usize>() <= 200 + 200 / 4 * 5 + 10, "{counts:?}");
    assert_eq!(get(&mut flash.mount(), Key::Slot(0)), Ok(screen));
}

#[test]
fn a_full_area_refuses_without_wear_and_keeps_its_data() {
    let flash = Serial::packed(4096, 4);
    let mut storage = flash.mount();
    // Three of these fit in each sector but the spare one.
    for n in 0..9 {
        storage.write_user(0..0, n << 10, &noise(n.into(), 1024)).unwrap();
    }
    let changes = flash.0.borrow().changes;
    assert_eq!(storage.write_user(0..0, 9 << 10, &[0; 1024]), Err(StorageError::Full));
    assert_eq!(flash.0.borrow().changes, changes);
    assert_eq!(put(&mut storage, Key::Slot(0), &[0; 9000]), Err(StorageError::Full));
    assert_eq!(
        (storage.commit(), storage.length(Key::Slot(0))),
        (Err(StorageError::Missing), Err(StorageError::Missing))
    );

    storage.write_user(0..8 << 10, 0, &[]).unwrap();
    put(&mut storage, Key::Slot(0), &[0; 9000]).unwrap();
    let mut kept = vec![0; 1024];
    flash.mount().read_user(8 << 10, &mut kept).unwrap();
    assert_eq!(kept, noise(8, 1024));
}

#[test]
fn two_sectors_are_enough() {
    let flash = Serial::packed(4096, 2);
    let mut storage = flash.mount();
    put(&mut storage, Key::Alarms, b"kept").unwrap();
    (0..500).for_each(|round| put(&mut storage, Key::Settings, &noise(round, 90)).unwrap());
    assert_eq!(get(&mut flash.mount(), Key::Alarms).unwrap(), b"kept");
    assert_eq!(get(&mut flash.mount(), Key::Settings), Ok(noise(499, 90)));
}
