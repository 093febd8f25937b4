//! Blank, damaged and foreign flash.

use crc::{CRC_32_ISO_HDLC, Crc};
use fastrand::Rng;
use panel_core::op::Code;
use panel_core::{Key, Settings, Size, Storage, StorageError};
use panel_flash::{Check, FlashStorage, ImageBuilder, MountError};

use crate::mock::{ASSET, Mock, Mounted, Serial, get, noise, put};
use crate::model::Change;

/// Two sectors of log. The first has 28 bytes of header, and then an entry with 24.
fn used() -> Vec<u8> {
    let flash = Serial::packed(4096, 4);
    put(&mut flash.mount(), Key::Slot(0), &noise(0, 5000)).unwrap();
    flash.0.take().bytes
}

fn flipped(at: usize) -> Vec<u8> {
    let mut bytes = used();
    bytes[at] ^= 2;
    bytes
}

#[test]
fn unusable_flash_is_reported_and_left_alone_until_formatted() {
    let cases = [
        (vec![0xFF; 1 << 14], MountError::Blank),
        (vec![0; 1 << 14], MountError::DamagedImage),
        (noise(1, 1 << 14), MountError::DamagedImage),
        (flipped(4), MountError::Newer),
        (flipped(20), MountError::DamagedImage),
        (flipped(37), MountError::DamagedImage),
        (flipped(49), MountError::DamagedImage),
        (used()[..1 << 14].into(), MountError::Geometry),
        (flipped(4096 + 1), MountError::DamagedArea),
        (flipped(4096 + 30), MountError::DamagedArea),
        (flipped(4096 + 100), MountError::DamagedArea),
        ([&used()[..4096], &noise(1, 1 << 14)].concat(), MountError::DamagedArea),
    ];
    for (bytes, error) in cases {
        let flash = Serial::holding(bytes);
        let mut storage = flash.mount();
        assert_eq!(storage.status(), Err(error));
        assert_eq!(Settings::load(&mut storage).err(), Some(StorageError::Damaged));
        assert_eq!(put(&mut storage, Key::Settings, b""), Err(StorageError::ReadOnly));
        assert_eq!(storage.write_user(0..9, 0, b"x"), Err(StorageError::ReadOnly));
        assert_eq!(get(&mut storage, ASSET).is_ok(), error == MountError::DamagedArea);
        assert_eq!(flash.0.borrow().changes, 0);

        storage.format().unwrap();
        put(&mut storage, Key::Alarms, b"new").unwrap();
        assert_eq!(get(&mut flash.mount(), Key::Alarms).unwrap(), b"new");
        assert_eq!(get(&mut storage, ASSET).is_ok(), error == MountError::DamagedArea);
    }
}

#[test]
fn a_chip_that_does_not_suit_is_not_touched() {
    assert_eq!(Mock::<1, 1, 8192>::packed(4096, 7).mount().status(), Err(MountError::Geometry));
    for size in [0, 16, 8192] {
        assert_eq!(Serial::holding(vec![0; size]).mount().format(), Err(StorageError::Full));
    }
    let dead = Serial::packed(4096, 2);
    dead.0.borrow_mut().off = true;
    assert_eq!(
        (dead.mount().status(), dead.mount().format()),
        (Err(MountError::Device), Err(StorageError::Device))
    );
    assert!(dead.0.borrow().erases.is_empty());
}

/// Damage that comes with a matching CRC reaches the checks behind it.
#[test]
fn garbage_never_panics() {
    let cell = Size::new(8, 2);
    let code = Code::Unicode('A');
    let mut random = Rng::with_seed(8);
    let mut builder = ImageBuilder::new(4096).unwrap();
    builder.record(ASSET, vec![1; 4]);
    builder.font(None, cell, [(code, vec![1, 2])]).unwrap();
    let sound = Serial::holding(builder.build(5 * 4096).unwrap());
    put(&mut sound.mount(), Key::Slot(0), &noise(0, 5000)).unwrap();
    sound.mount().write_user(0..9, 3, b"user").unwrap();
    // The index, the font, the image's header, and those of each sector and its first entry: start, end, CRC.
    let mut headers = vec![(36, 60, 24), (64, 76, 80), (0, 32, 32)];
    headers.extend(
        [4096, 8192, 12_288].into_iter().flat_map(|at| [(at, at + 24, at + 24), (at + 28, at + 48, at + 48)]),
    );
    let mut mounted = 0;
    for _ in 0..3000 {
        let mut bytes = sound.0.borrow().bytes.clone();
        for _ in 0..random.usize(1..3) {
            let (from, to, _) = headers[random.usize(..headers.len())];
            let values =
                [0, 1, 2, 4096, u32::MAX - 1, u32::MAX, random.u32(..), random.u32(..) >> random.u32(..32)];
            let at = random.usize(from / 4..to / 4) * 4;
            bytes[at..at + 4].copy_from_slice(&values[random.usize(..8)].to_le_bytes());
        }
        for &(from, to, seal) in &headers {
            let crc = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&bytes[from..to]);
            bytes[seal..seal + 4].copy_from_slice(&crc.to_le_bytes());
        }
        let mut storage: Mounted<1, 1, 4096> =
            FlashStorage::mount_with(Serial::holding(bytes), Check::Headers);
        mounted += usize::from(storage.status().is_ok());
        for _ in 0..3 {
            for key in [ASSET, Key::Slot(0)] {
                let _ = storage.read(key, random.u32(..2) * 4000, &mut [0; 4]);
            }
            let _ = storage.glyph(0, code, cell);
            let _ = storage.read_user(random.u32(..2).wrapping_neg(), &mut [0; 16]);
            let _ = Change::random(&mut random, 5000).make(&mut storage);
        }
    }
    assert!(mounted > 1000, "{mounted}");
}
