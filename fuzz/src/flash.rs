//! A packed flash that the fuzzer uses, overwrites and mounts again. It can give a header that it
//! has forged a valid CRC. Until it has damaged something, what is written must be read back.

use std::hint::black_box;
use std::sync::LazyLock;

use panel_core::op::Code;
use panel_core::{Key, MAX_DATA, Size, Storage, StorageError};
use panel_flash::{Check, FlashStorage, ImageBuilder, MemoryFlash};

use crate::script::{self, Fields, push};

// The kinds of step. The last two happen with the power off.
const RECORD: u8 = 0;
const USER: u8 = 1;
const READ: u8 = 2;
const FORMAT: u8 = 3;
const OVERWRITE: u8 = 4;
const FORGE: u8 = 5;
const KINDS: u8 = 6;

const SECTOR: u32 = 4096;
const CELL: Size = Size::new(8, 2);
/// Where the header keeps its count of records, the index's CRC and its own, and where the index starts.
const RECORDS_AT: usize = 20;
const INDEX_CRC_AT: usize = 24;
const HEADER_CRC_AT: usize = 32;
const INDEX_AT: usize = 36;
const INDEX_ROW: usize = 12;

static IMAGE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut image = ImageBuilder::new(SECTOR).expect("a usual sector");
    image.record(Key::Library(0), b"packed".into());
    image.font(None, CELL, [(Code::Unicode('A'), vec![1, 2])]).expect("a glyph that fills its cell");
    image.build(5 * SECTOR).expect("room for the image")
});

/// Runs the script `input`.
pub fn run(input: &[u8]) {
    let mut chip = IMAGE.clone();
    let mut intact = true;
    let mut steps = script::steps(input).collect::<Vec<Fields<'_>>>().into_iter().peekable();
    let check = if input.len().is_multiple_of(8) { Check::Everything } else { Check::Headers };
    loop {
        let mut storage = FlashStorage::mount_with(MemoryFlash::new(&mut chip), check);
        assert!(!intact || storage.status().is_ok(), "an intact flash is {:?}", storage.status());
        while let Some(step) = steps.next_if(|&(mut step)| step.byte() % KINDS < OVERWRITE) {
            black_box(operate(&mut storage, step, intact)).ok();
        }
        let Some(step) = steps.next() else { return };
        intact &= !damage(&mut chip, step);
    }
}

fn operate(
    storage: &mut FlashStorage<MemoryFlash<'_>>,
    mut step: Fields<'_>,
    intact: bool,
) -> Result<(), StorageError> {
    let kind = step.byte() % KINDS;
    let key = Key::Library(step.byte());
    match kind {
        RECORD => {
            let times = step.byte();
            let record = step.0[..step.0.len().min(64)].repeat(times.into());
            storage.begin(key)?;
            storage.append(&record)?;
            storage.commit()?;
            let mut back = vec![0; record.len()];
            let outcome = storage.read(key, 0, &mut back);
            assert!(!intact || outcome.is_ok() && back == record, "a record was lost: {outcome:?}");
        }
        USER => {
            let [from, to, address] = [step.long(), step.long(), step.long()];
            let data = &step.0[..step.0.len().min(MAX_DATA)];
            storage.write_user(from..to, address, data)?;
            let mut back = vec![0; data.len()];
            let outcome = storage.read_user(address, &mut back);
            assert!(!intact || outcome.is_ok() && back == data, "user data was lost: {outcome:?}");
        }
        READ => {
            let offset = step.long();
            let mut bytes = vec![0; step.byte().into()];
            black_box((storage.glyph(0xFF, Code::Unicode('A'), CELL).is_some(), storage.has_icons(0)));
            black_box((storage.read_user(offset, &mut bytes), storage.length(key))).0.ok();
            storage.read(key, offset, &mut bytes)?;
        }
        _ => storage.format()?,
    }
    Ok(())
}

/// Overwrites part of the chip, and returns whether that changed it.
fn damage(chip: &mut [u8], mut step: Fields<'_>) -> bool {
    let kind = step.byte() % KINDS;
    let at = usize::from(step.word()) % chip.len();
    let mut bytes = step.0.to_vec();
    if kind == FORGE {
        bytes.extend(crc32fast::hash(step.0).to_le_bytes());
    }
    bytes.truncate(chip.len() - at);
    let changed = chip[at..][..bytes.len()] != bytes;
    chip[at..][..bytes.len()].copy_from_slice(&bytes);
    if kind == FORGE {
        let rows = Fields(&chip[RECORDS_AT..]).long() as usize;
        let index_crc = crc32fast::hash(chip[INDEX_AT..].get(..rows * INDEX_ROW).unwrap_or_default());
        chip[INDEX_CRC_AT..][..4].copy_from_slice(&index_crc.to_le_bytes());
        let header_crc = crc32fast::hash(&chip[..HEADER_CRC_AT]);
        chip[HEADER_CRC_AT..][..4].copy_from_slice(&header_crc.to_le_bytes());
    }
    changed
}

/// Writes that go round the area, with each kind of header forged in the middle of them.
pub fn seeds() -> Vec<Vec<u8>> {
    let mut traffic = Vec::new();
    push(&mut traffic, USER, &[&[0], [0_u32, 64, 16].map(u32::to_le_bytes).as_flattened(), b"user"]);
    for library in [1, 2, 1, 2] {
        push(&mut traffic, RECORD, &[&[library, 250], b"a record"]);
        push(&mut traffic, READ, &[&[library - 1, 0, 0, 0, 0, 4]]);
    }
    let words = |words: &[u32]| words.iter().copied().flat_map(u32::to_le_bytes).collect();
    let forgeries = [
        (0, IMAGE[..HEADER_CRC_AT].into()),
        (INDEX_AT as u32, IMAGE[INDEX_AT..][..2 * INDEX_ROW].into()),
        (3 * SECTOR, words(&[2, 0, 32, u32::MAX, 0, u32::MAX])),
        (SECTOR + 32, words(&[2 << 24 | 4, Key::Library(1).to_bits(), 1, 0, crc32fast::hash(b"user")])),
        (SECTOR + 32, words(&[3 << 24 | 4, 0, 64, 16, crc32fast::hash(b"user")])),
    ];
    let seed = |(at, header): (u32, Vec<u8>)| {
        let mut seed = traffic.clone();
        push(&mut seed, FORGE, &[&(at as u16).to_le_bytes(), &header]);
        seed.extend(&traffic);
        push(&mut seed, FORMAT, &[]);
        seed
    };
    forgeries.map(seed).into()
}
