//! Receives a project from the host, by the upload protocols 1.1 and 1.2.

use alloc::vec::Vec;
use core::mem;

use panel_core::{Fault, Instant, Io, Key, Note};

use crate::file;

const BLOCK: usize = 4096;
/// Twice the flash of the largest module.
const MAX_LENGTH: usize = 64 << 20;
/// The time that a host gets to change its line rate.
const PAUSE_MILLIS: u64 = 50;
/// How long a host may be silent. Some fetch each block from the network.
const PATIENCE_MILLIS: u64 = 60_000;
const NEXT: &[u8] = &[0x05];
/// Protocol 1.2's answer to the first block: go on from the next one.
const SKIP_NOTHING: &[u8] = &[0x08, 0, 0, 0, 0];

/// The file is held in memory until it is known to load, so a bad one never replaces a good one.
pub(crate) struct Upload {
    length: usize,
    received: usize,
    bytes: Vec<u8>,
    resumable: bool,
    /// Whether the host has been told to begin.
    has_begun: bool,
    deadline: Instant,
}

impl Upload {
    pub(crate) fn new(length: u32, resumable: bool, now: Instant) -> Self {
        let deadline = now.after(PAUSE_MILLIS);
        Self {
            length: length as usize,
            received: 0,
            bytes: Vec::new(),
            resumable,
            has_begun: false,
            deadline,
        }
    }

    pub(crate) fn deadline(&self) -> Instant {
        self.deadline
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.received == 0
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.received == self.length
    }

    /// Is called at the deadline, and returns whether the host has given up.
    pub(crate) fn tick(&mut self, io: &mut Io<'_>) -> bool {
        let has_begun = self.has_begun;
        self.wait_for_host(io);
        has_begun
    }

    fn wait_for_host(&mut self, io: &mut Io<'_>) {
        if !mem::replace(&mut self.has_begun, true) {
            io.reply(NEXT);
        }
        self.deadline = io.now().after(PATIENCE_MILLIS);
    }

    /// Takes bytes up to the end of a block. The last block is answered once the project is stored.
    pub(crate) fn receive(&mut self, io: &mut Io<'_>, bytes: &[u8]) -> usize {
        self.wait_for_host(io);
        let taken = bytes.len().min(BLOCK - self.received % BLOCK).min(self.length - self.received);
        if self.length <= MAX_LENGTH {
            self.bytes.extend_from_slice(&bytes[..taken]);
        }
        self.received += taken;
        io.note(Note::Upload(taken));
        if self.is_complete() {
            self.store(io);
        }
        if self.is_complete() || self.received.is_multiple_of(BLOCK) {
            io.reply(if self.resumable && self.received <= BLOCK { SKIP_NOTHING } else { NEXT });
        }
        taken
    }

    fn store(&self, io: &mut Io<'_>) {
        if self.length > MAX_LENGTH {
            return io.report(Err(Fault::Unsupported("the upload is over 64 MB, and was dropped")));
        }
        match file::load_checked(&mut &self.bytes[..]) {
            Ok(_) => {
                let stored = io.store(Key::Project, &self.bytes);
                io.report(stored);
            }
            Err(error) => error.report(io, format_args!("the upload was dropped")),
        }
    }

    pub(crate) fn abandon(&self, io: &mut Io<'_>) {
        let detail = format_args!("the upload ended after {} of {} bytes", self.received, self.length);
        io.report_detail(Fault::Unsupported("the old project stays"), detail);
    }
}
