//! Libraries that arrive as bare bytes, outside any frame.

use super::{Engine, Outcome};
use crate::built;
use crate::{Event, Fault, Instant, Key};

/// The pause that ends an upload.
const SILENCE_MS: u64 = 1000;
/// The whole of a module's font flash.
const MAX_BYTES: u32 = 32 << 20;

pub(super) struct Upload {
    length: u32,
    /// When it ends, once a byte has come.
    pub(super) ends: Option<Instant>,
    /// After a failure the bytes are still swallowed: they are no frames.
    outcome: Outcome,
}

impl Engine<'_> {
    pub(super) fn start_upload(&mut self, library: u8) -> Outcome {
        built::require(built::UPLOADS)?;
        self.storage.begin(Key::Library(library)).map_err(Fault::NotStored)?;
        self.state.upload = Some(Upload { length: 0, ends: None, outcome: Ok(()) });
        self.answer(Event::UploadReady)
    }

    /// Returns whether an upload has taken `bytes`.
    pub(super) fn upload(&mut self, bytes: &[u8]) -> bool {
        let Some(upload) = self.state.upload.as_mut().filter(|_| built::UPLOADS && !bytes.is_empty()) else {
            return false;
        };
        upload.length = upload.length.saturating_add(bytes.len() as u32);
        upload.ends = Some(self.module.now.after(SILENCE_MS));
        if upload.length > MAX_BYTES {
            upload.outcome = Err(Fault::Unsupported("a library holds at most 32 MB; stored nothing"));
        }
        upload.outcome = upload.outcome.and_then(|()| self.storage.append(bytes).map_err(Fault::NotStored));
        true
    }

    pub(super) fn finish_upload(&mut self) -> Outcome {
        let Some(upload) = self.state.upload.take() else { return Ok(()) };
        upload.outcome?;
        self.storage.commit().map_err(Fault::NotStored)?;
        self.answer(Event::UploadStored)
    }

    pub(super) fn abandon_upload(&mut self) {
        if self.state.upload.take().is_some() {
            self.report(Err(Fault::Unsupported("the input ends during the upload; stored nothing")));
        }
    }
}
