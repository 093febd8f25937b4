//! The two headers of a `.tft` file.

use crate::crc;
use crate::encoding::Encoding;
use crate::file::FileError;
use crate::file::source::{Fields, Result, Source};
use crate::model::{Hardware, Series};

const FIRST_LENGTH: usize = 200;
const WORDS: usize = 19;

/// Offsets into the code area count from its start; the others from the file's.
pub(super) struct Header {
    pub(super) version: (u8, u8),
    pub(super) is_tjc: bool,
    pub(super) hardware: Hardware,
    pub(super) encoding: Encoding,
    pub(super) code: u64,
    /// In the code area.
    pub(super) records: usize,
    /// In the code area.
    pub(super) startup: Option<usize>,
    /// In the code area.
    pub(super) variables: Table,
    pub(super) pages: Table,
    pub(super) components: Table,
    pub(super) pictures: Table,
    pub(super) fonts: Table,
}

#[derive(Clone, Copy)]
pub(super) struct Table {
    pub(super) offset: u64,
    pub(super) count: u64,
}

impl Header {
    pub(super) fn read(file: &mut dyn Source) -> Result<Self> {
        let bytes = file.bytes(0, (FIRST_LENGTH + 4 * WORDS) as u64)?;
        let version = (bytes.u8(1), bytes.u8(2));
        let hardware = Hardware::new(bytes.u8(21), bytes.u32(46));
        if matches!(hardware, Err(FileError::Intelligent)) && version >= (0, 58) {
            return Err(FileError::Intelligent);
        }
        if !((0, 58)..=(1, 67)).contains(&version) || bytes.u8(50) != 0x21 {
            return Err(FileError::TftVersion(version.0, version.1));
        }
        if crc::file(crc::START, &bytes[..196]) != bytes.u32(196) {
            return Err(FileError::Corrupt("header"));
        }
        if bytes.offset(60) > file.length() {
            return Err(FileError::Cut);
        }
        let hardware = hardware?;

        let mut words: [u32; WORDS] = core::array::from_fn(|index| bytes.u32(FIRST_LENGTH + 4 * index));
        // The first editors have no `Program.s`, and so lack the two words about its variables.
        let has_startup = version >= (1, 60);
        if hardware.series == Series::Discovery {
            unscramble(&mut words, hardware.model);
        } else {
            let key = words[if has_startup { 9 } else { 7 }];
            words = words.map(|word| word ^ key);
        }
        if !has_startup {
            words.copy_within(1..WORDS - 2, 3);
            words[1..3].fill(0);
        }
        let table = |offset: usize, count: u32| Table { offset: words[offset].into(), count: count.into() };
        Ok(Self {
            version,
            is_tjc: bytes.u8(3) == b'T',
            hardware,
            encoding: Encoding(words[18] as u8),
            code: words[5].into(),
            records: words[3] as usize,
            startup: has_startup.then_some(words[13] as usize),
            variables: table(1, words[2]),
            pages: table(6, words[14] & 0xFFFF),
            components: table(7, words[14] >> 16),
            pictures: table(8, words[15] & 0xFFFF),
            fonts: table(12, words[17] & 0xFFFF),
        })
    }
}

/// The Discovery series hides its second header with a key that starts from the model's CRC.
fn unscramble(words: &mut [u32], model: u32) {
    use core::num::Wrapping as W;
    const KEYS: [u8; 8] = [0xB6, 0x59, 0x26, 0x58, 0x9C, 0x9C, 0x82, 0xBD];
    let add_to_byte = |word: W<u32>, index: usize, amount: u8| {
        let mut bytes = word.0.to_le_bytes();
        bytes[index] = bytes[index].wrapping_add(amount);
        W(u32::from_le_bytes(bytes))
    };
    let (mut a, mut b, mut s) = (W(0x924F_6584), W(0xFBAD_3BBF), W(model));
    for (n, word) in words.iter_mut().enumerate() {
        let k = KEYS[n % 8];
        let place = 3 - usize::from(k % 4);
        let next_s = add_to_byte(s << 1, 0, k ^ 0xBC);
        let next_a = add_to_byte(a << 2, place, k ^ 0x58);
        let next_b = add_to_byte(b << 3, place, k ^ 0x7A);
        let p = !((next_a + next_s) ^ b) - W(4 * n as u32 + 8);
        let q = b + a + next_s;
        let r = (b << usize::from(k % 8)) + a + s;
        *word =
            [(p, b), (q, a), (r, s)].into_iter().fold(W(*word), |x, (key, more)| (x - key - more) ^ key).0;
        (a, b, s) = (next_a, next_b, next_s);
    }
}

/// Compares the file's last word with the CRC of all before it.
pub(in crate::file) fn check_crc(file: &mut dyn Source) -> Result<()> {
    const PIECE: u64 = 1 << 16;
    let header = file.bytes(0, 64)?;
    let end = header.offset(60).saturating_sub(4);
    let mut crc = crc::START;
    for offset in (0..end).step_by(PIECE as usize) {
        crc = crc::file(crc, &file.bytes(offset, PIECE.min(end - offset))?);
    }
    let expected = crc ^ u32::from(header.u8(3) ^ header.u8(46) ^ header.u8(60));
    if file.bytes(end, 4)?.u32(0) == expected { Ok(()) } else { Err(FileError::Corrupt("contents")) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_first_words_of_an_nspanel_header() {
        let mut words = [0xFA12_22D9, 0x402B_189D];
        super::unscramble(&mut words, 0x1CE4_7603);
        assert_eq!(words, [0x1601, 0x1601]);
    }
}
