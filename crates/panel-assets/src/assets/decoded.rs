//! The JPEG that the host has put in RAM.

use panel_core::StorageError;

use crate::format::picture;

/// The last bytes that were decoded, and what came of them.
pub(super) struct Decoded {
    jpeg: Option<Vec<u8>>,
    record: Result<Vec<u8>, StorageError>,
}

impl Decoded {
    pub(super) fn new() -> Self {
        Self { jpeg: None, record: Err(StorageError::Missing) }
    }

    /// Hosts draw one thumbnail many times, so the same bytes are only compared.
    pub(super) fn decode(&mut self, bytes: &[u8]) -> Result<(), StorageError> {
        if self.jpeg.as_deref() != Some(bytes) {
            self.record = picture::uploaded(bytes).or(Err(StorageError::Damaged));
            self.jpeg = Some(bytes.to_vec());
        }
        self.record().map(drop)
    }

    pub(super) fn record(&self) -> Result<&[u8], StorageError> {
        self.record.as_deref().map_err(|&error| error)
    }
}
