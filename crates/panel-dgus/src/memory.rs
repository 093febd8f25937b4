//! Variable memory: 16-bit words, high byte first, in the RAM that the board lends.
//!
//! Addresses count words. They are `u32`, so that none wraps round to the system variables.

use core::ops::Range;

use panel_core::{Fault, Instant, Io};

/// How many words an address can name.
pub(crate) const WORDS: u32 = 0x1_0000;
/// Changes are recorded for blocks of so many words.
const BLOCK: u32 = 16;
/// Bytes that move between storage and memory at a time, on the stack.
pub(crate) const PIECE: usize = 256;

pub(crate) const PAST_THE_END: Fault = Fault::BadValue("it runs past the last variable");

/// Fills `bytes` from `address` on. What lies past the end of the memory reads as zero.
pub(crate) fn read(io: &mut Io<'_>, address: u32, bytes: &mut [u8]) {
    let stored = slice(io, address, bytes.len());
    let (head, tail) = bytes.split_at_mut(stored.len());
    head.copy_from_slice(stored);
    tail.fill(0);
}

pub(crate) fn array<const N: usize>(io: &mut Io<'_>, address: u32) -> [u8; N] {
    let mut bytes = [0; N];
    read(io, address, &mut bytes);
    bytes
}

pub(crate) fn word(io: &mut Io<'_>, address: u32) -> u16 {
    u16::from_be_bytes(array(io, address))
}

/// As many of `length` bytes from `address` on as there are. Writing to them tells no widget.
pub(crate) fn slice<'a>(io: &'a mut Io<'_>, address: u32, length: usize) -> &'a mut [u8] {
    let ram = io.board().ram();
    let end = ram.len().min(2 * WORDS as usize);
    let start = (2 * address.min(WORDS) as usize).min(end);
    &mut ram[start..end.min(start.saturating_add(length))]
}

/// The words that `length` bytes take from `address` on.
pub(crate) fn span(address: u32, length: usize) -> Range<u32> {
    address..address + length.div_ceil(2) as u32
}

pub(crate) fn overlap(a: &Range<u32>, b: &Range<u32>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}

/// Some of the bits of a word.
#[derive(Clone, Copy)]
pub(crate) struct Part(pub(crate) u8);

impl Part {
    pub(crate) const WORD: Self = Self(0);
    pub(crate) const HIGH: Self = Self(1);
    pub(crate) const LOW: Self = Self(2);

    pub(crate) const fn bit(number: u8) -> Self {
        Self(0x10 | number & 0x0F)
    }

    const fn mask(self) -> u16 {
        match self.0 {
            1 => 0xFF00,
            2 => 0x00FF,
            0x10..=0x1F => 1 << (self.0 & 0x0F),
            _ => 0xFFFF,
        }
    }

    /// Its value in `word`. Only a whole word has a sign.
    pub(crate) fn of(self, word: u16) -> i32 {
        ((word & self.mask()) >> self.mask().trailing_zeros()).cast_signed().into()
    }

    /// `word` with this part replaced.
    pub(crate) const fn put(self, word: u16, value: u16) -> u16 {
        word & !self.mask() | value << self.mask().trailing_zeros() & self.mask()
    }
}

/// A set of numbers below `8 * N`.
#[derive(Clone)]
pub(crate) struct Bits<const N: usize>([u8; N]);

impl<const N: usize> Bits<N> {
    pub(crate) const EMPTY: Self = Self([0; N]);

    pub(crate) fn contains(&self, number: u32) -> bool {
        self.0.get(number as usize / 8).is_some_and(|byte| byte >> (number % 8) & 1 == 1)
    }

    pub(crate) fn set(&mut self, number: u32, present: bool) {
        if let Some(byte) = self.0.get_mut(number as usize / 8) {
            *byte = *byte & !(1 << (number % 8)) | u8::from(present) << (number % 8);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.0.fill(0);
    }
}

/// The blocks of memory that have changed.
pub(crate) struct Changes(Bits<{ (WORDS / BLOCK / 8) as usize }>);

impl Changes {
    pub(crate) fn reach(&self, words: &Range<u32>) -> bool {
        blocks(words).any(|block| self.0.contains(block))
    }
}

fn blocks(words: &Range<u32>) -> Range<u32> {
    if words.is_empty() { 0..0 } else { words.start / BLOCK..words.end.div_ceil(BLOCK) }
}

/// Writes to the memory, and keeps what the screen needs to know of that.
pub(crate) struct Variables {
    /// The words that have been written since power-on.
    written: Bits<{ (WORDS / 8) as usize }>,
    changes: Changes,
    /// When the first of `changes` was made.
    pub(crate) changed_at: Option<Instant>,
}

impl Variables {
    pub(crate) const fn new() -> Self {
        Self { written: Bits::EMPTY, changes: Changes(Bits::EMPTY), changed_at: None }
    }

    pub(crate) fn clear(&mut self, io: &mut Io<'_>) {
        io.board().ram().fill(0);
        self.written.clear();
        self.take_changes();
    }

    /// Stores as much of `bytes` as fits. An odd last byte leaves the low half of its word.
    pub(crate) fn write(&mut self, io: &mut Io<'_>, address: u32, bytes: &[u8]) {
        let now = io.now();
        let stored = slice(io, address, bytes.len());
        let bytes = &bytes[..stored.len()];
        let words = span(address, bytes.len());
        let mut is_news = stored != bytes;
        stored.copy_from_slice(bytes);
        for word in words.clone() {
            // The first write to a description replaces the record's own word, even if memory had that value.
            is_news |= !self.written.contains(word);
            self.written.set(word, true);
        }
        if is_news {
            blocks(&words).for_each(|block| self.changes.0.set(block, true));
            self.changed_at.get_or_insert(now);
        }
    }

    pub(crate) fn set_word(&mut self, io: &mut Io<'_>, address: u32, value: u16) {
        self.write(io, address, &value.to_be_bytes());
    }

    pub(crate) fn is_written(&self, address: u32) -> bool {
        self.written.contains(address)
    }

    pub(crate) fn take_changes(&mut self) -> Changes {
        self.changed_at = None;
        core::mem::replace(&mut self.changes, Changes(Bits::EMPTY))
    }
}
