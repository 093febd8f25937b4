//! Reading assets, glyphs and large records, and what it costs.

use panel_core::op::Code;
use panel_core::{Album, Key, PictureId, Size, Storage, StorageError};
use panel_flash::{FlashStorage, ImageBuilder};

use crate::mock::{ASSET, Mock, Serial, get, noise, put};

#[test]
fn a_saved_screen_is_replaced_and_read_by_rows() {
    let flash = Serial::packed(4096, 400);
    let key = Key::Picture(PictureId::main(3));
    let mut storage = FlashStorage::mount(flash.clone());
    for seed in 0..3 {
        put(&mut storage, key, &noise(seed, 768_000)).unwrap();
    }
    let mut storage = FlashStorage::mount(flash.clone());
    let mut row = [0; 1600];
    flash.0.borrow_mut().reads = 0;
    for (y, wanted) in noise(2, 768_000).chunks(1600).enumerate() {
        storage.read(key, y as u32 * 1600, &mut row).unwrap();
        assert_eq!(row, wanted);
    }
    assert!(flash.0.borrow().reads < 5 * 480, "{}", flash.0.borrow().reads);
    assert_eq!(storage.read(key, 767_999, &mut [0; 2]), Err(StorageError::Short));
    assert_eq!(storage.read(key, u32::MAX, &mut [0; 2]), Err(StorageError::Short));
}

#[test]
fn an_asset_is_looked_up_once() {
    let icon = |library, number| Key::Picture(PictureId { album: Album::Icons(library), number });
    let mut builder = ImageBuilder::new(4096).unwrap();
    (1..200).for_each(|number| builder.record(icon(9, 2 * number), noise(number.into(), number.into())));
    let flash = Serial::holding(builder.build(1 << 16).unwrap());
    let mut storage = flash.mount();
    for number in 1..200 {
        assert_eq!(storage.length(icon(9, 2 * number + 1)), Err(StorageError::Missing));
        assert_eq!(get(&mut storage, icon(9, 2 * number)), Ok(noise(number.into(), number.into())));
    }
    flash.0.borrow_mut().reads = 0;
    (0..10).for_each(|row| storage.read(icon(9, 398), row * 10, &mut [0; 10]).unwrap());
    assert_eq!(flash.0.borrow().reads, 10);
    assert_eq!([8, 9, 10].map(|library| storage.has_icons(library)), [false, true, false]);
}

#[test]
fn a_record_hides_an_asset_from_its_commit_until_a_format() {
    let mut storage = FlashStorage::mount(Mock::<8, 32, 131_072>::packed(131_072, 2));
    storage.begin(ASSET).unwrap();
    storage.append(b"stored").unwrap();
    assert_eq!(get(&mut storage, ASSET).unwrap(), b"asset");
    storage.commit().unwrap();
    assert_eq!(get(&mut storage, ASSET).unwrap(), b"stored");
    storage.format().unwrap();
    assert_eq!(get(&mut storage, ASSET).unwrap(), b"asset");
}

#[test]
fn a_librarys_glyph_comes_before_the_common_one() {
    let cell = Size::new(9, 2);
    let a = Code::Unicode('A');
    let zhong = Code::Gbk(0xD6D0);
    let mut builder = ImageBuilder::new(4096).unwrap();
    builder.font(None, cell, [(zhong, vec![1; 4]), (a, vec![2; 4])]).unwrap();
    builder.font(Some(5), cell, [(a, vec![3; 4])]).unwrap();
    let mut storage = Serial::holding(builder.build(1 << 14).unwrap()).mount();
    assert_eq!(storage.glyph(5, a, cell), Some(&[3; 4][..]));
    assert_eq!(storage.glyph(5, zhong, cell), Some(&[1; 4][..]));
    assert_eq!(storage.glyph(6, a, cell), Some(&[2; 4][..]));
    assert_eq!(storage.glyph(5, Code::Unicode('B'), cell), None);
    assert_eq!(storage.glyph(5, a, Size::new(9, 3)), None);
    put(&mut storage, Key::Library(5), b"uploaded").unwrap();
    assert_eq!(storage.glyph(5, a, cell), Some(&[2; 4][..]));
}

#[test]
fn it_takes_little_ram() {
    assert!(size_of::<FlashStorage<()>>() <= 256, "{}", size_of::<FlashStorage<()>>());
}
