//! A flash that an earlier release wrote keeps its data. `../flash-v1/README.md` says how it was made.

use panel_core::{Key, PictureId, Storage};

use crate::mock::{Serial, get, put};

const FORMAT_1: &[u8] = include_bytes!("../flash-v1/flash.bin");
const COUNTER: u32 = 0x01DE_0200;

fn user_data<const N: usize>(storage: &mut dyn Storage, address: u32) -> [u8; N] {
    let mut bytes = [0; N];
    storage.read_user(address, &mut bytes).unwrap();
    bytes
}

/// Mounts the flash, and checks all that the release stored.
fn check_contents(flash: &Serial, counter: u16) {
    let storage = &mut flash.mount();
    assert_eq!(storage.status(), Ok(()));
    assert_eq!(get(storage, Key::Library(1)).unwrap(), b"a packed asset");
    assert_eq!(get(storage, Key::Settings).unwrap(), b"\x00\x80\x25\0\0\x01\x01\0\0\0\x02\x04\0\0\0");
    assert_eq!(
        get(storage, Key::Picture(PictureId::main(5))).unwrap(),
        b"\x03\0\x02\0\x01\0\0\0\x1F\x00\x00\xF8\x1F\x00\x1F\x00\x1F\x00\x1F\x00"
    );
    assert_eq!(get(storage, Key::Library(6)).unwrap(), Vec::from_iter((0..=250).cycle().take(5000)));
    assert_eq!(&user_data(storage, 0x01DE_00FF), b"\xFFuser Data\xFF");
    assert_eq!(&user_data(storage, 0x0014_0000), b"block\xFF");
    assert_eq!(user_data(storage, 0x0014_0010), [0xFF; 6]);
    assert_eq!(user_data(storage, COUNTER), counter.to_be_bytes());
}

#[test]
fn a_flash_of_format_1_has_every_record() {
    check_contents(&Serial::holding(FORMAT_1.into()), 500);
}

#[test]
fn a_flash_of_format_1_takes_more_writes() {
    let flash = Serial::holding(FORMAT_1.into());
    let mut storage = flash.mount();
    put(&mut storage, Key::Library(7), b"new").unwrap();
    for counter in 501..=1000_u16 {
        storage.write_user(0..0, COUNTER, &counter.to_be_bytes()).unwrap();
    }
    assert!(flash.0.borrow().erases.len() >= 5, "every writable sector must have been reused");
    check_contents(&flash, 1000);
    assert_eq!(get(&mut flash.mount(), Key::Library(7)).unwrap(), b"new");
}
