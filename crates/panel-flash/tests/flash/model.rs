//! What a store should hold, as a map and an array.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use panel_core::{Key, Storage, StorageError};

use crate::mock::{ASSET, get, noise, put};

const KEYS: [Key; 4] = [Key::Settings, Key::Alarms, Key::Slot(0), ASSET];
/// Far up, as user data is sparse.
const BASE: u32 = 0x01DE_0000;
const USER: u32 = 2000;

#[derive(Clone, PartialEq)]
pub(crate) struct Model {
    records: BTreeMap<Key, Vec<u8>>,
    user: Vec<u8>,
}

pub(crate) enum Change {
    Put(Key, Vec<u8>),
    Abandon(Key, Vec<u8>),
    User(Range<u32>, u32, Vec<u8>),
}

impl Change {
    pub(crate) fn random(random: &mut Rng, longest: usize) -> Self {
        let key = KEYS[random.usize(..4)];
        let seed = random.u64(..);
        let at = random.u32(..USER - 1024);
        match random.u8(..10) {
            0 | 1 => Self::Put(key, noise(seed, random.usize(..60))),
            2 => Self::Put(Key::Slot(0), noise(seed, random.usize(..longest))),
            3 => Self::Abandon(key, noise(seed, random.usize(..longest))),
            4 => Self::Put(key, vec![0xFF; random.usize(..100)]),
            5 => Self::User(
                at..at + random.u32(..700),
                random.u32(..USER - 50),
                noise(seed, random.usize(..50)),
            ),
            6 => Self::User(0..0, at, noise(seed, random.usize(900..=1024))),
            _ => Self::User(0..0, at * 2, noise(seed, random.usize(..40))),
        }
    }

    pub(crate) fn make(&self, storage: &mut dyn Storage) -> Result<(), StorageError> {
        match self {
            Self::Put(key, bytes) => put(storage, *key, bytes),
            Self::Abandon(key, bytes) => storage.begin(*key).and_then(|()| storage.append(bytes)),
            Self::User(erase, at, data) => {
                storage.write_user(BASE + erase.start..BASE + erase.end, BASE + at, data)
            }
        }
    }
}

impl Model {
    pub(crate) fn new() -> Self {
        Self { records: [(ASSET, b"asset".into())].into(), user: vec![0xFF; USER as usize] }
    }

    pub(crate) fn after(&self, change: &Change) -> Self {
        let mut next = self.clone();
        match change {
            Change::Put(key, bytes) => drop(next.records.insert(*key, bytes.clone())),
            Change::Abandon(..) => {}
            Change::User(erase, at, data) => {
                next.user[erase.start as usize..erase.end as usize].fill(0xFF);
                next.user[*at as usize..][..data.len()].copy_from_slice(data);
            }
        }
        next
    }

    pub(crate) fn of(storage: &mut dyn Storage) -> Self {
        let mut user = vec![0; USER as usize];
        storage.read_user(BASE, &mut user).unwrap();
        let records = KEYS.into_iter().filter_map(|key| match get(storage, key) {
            Err(StorageError::Missing) => None,
            record => Some((key, record.unwrap())),
        });
        Self { records: records.collect(), user }
    }
}
