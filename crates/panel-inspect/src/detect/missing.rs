//! A store that starts empty, and tells the judge what it was asked for in vain.

use std::ops::Range;

use panel_assets::State;
use panel_core::{Key, Storage, StorageError};

use super::judge::Judge;
use crate::Shared;

/// How much a host may store in one trial. It is all in memory, and a saved screen takes few bytes to ask for.
const MAX_STORED: usize = 64 << 20;

pub(super) struct MissingKeys {
    state: State,
    stored: usize,
    /// Off while the panel looks for records by itself, as at power-up.
    pub(super) host_is_asking: bool,
    judge: Shared<Judge>,
}

impl MissingKeys {
    pub(super) fn new(judge: Shared<Judge>) -> Self {
        Self { state: State::in_memory(), stored: 0, host_is_asking: false, judge }
    }

    fn note<T>(&mut self, key: Key, outcome: Result<T, StorageError>) -> Result<T, StorageError> {
        if self.host_is_asking && matches!(outcome, Err(StorageError::Missing)) {
            self.judge.lock().miss(key);
        }
        outcome
    }
}

impl Storage for MissingKeys {
    fn length(&mut self, key: Key) -> Result<u32, StorageError> {
        let outcome = self.state.length(key);
        self.note(key, outcome)
    }

    fn read(&mut self, key: Key, offset: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        let outcome = self.state.read(key, offset, buffer);
        self.note(key, outcome)
    }

    fn begin(&mut self, key: Key) -> Result<(), StorageError> {
        self.state.begin(key)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), StorageError> {
        self.stored += bytes.len();
        if self.stored > MAX_STORED { Err(StorageError::Full) } else { self.state.append(bytes) }
    }

    fn commit(&mut self) -> Result<(), StorageError> {
        self.state.commit()
    }

    fn read_user(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), StorageError> {
        self.state.read_user(address, buffer)
    }

    fn write_user(&mut self, erase: Range<u32>, address: u32, data: &[u8]) -> Result<(), StorageError> {
        self.state.write_user(erase, address, data)
    }

    // The default would probe every library, which the host has not asked for.
    fn has_icons(&mut self, _library: u8) -> bool {
        false
    }
}
