//! The two CRCs: that of the line, and that of the files.

use ::crc::{CRC_16_MODBUS, CRC_32_MPEG_2, Crc, Table};

static LINE: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
static FILE: Crc<u32, Table<16>> = Crc::<u32, Table<16>>::new(&CRC_32_MPEG_2);

/// What both CRCs start from.
pub(crate) const START: u32 = u32::MAX;

/// CRC-16/MODBUS, going on from `crc`.
pub(crate) fn line(crc: u16, bytes: &[u8]) -> u16 {
    let mut digest = LINE.digest_with_initial(crc.reverse_bits());
    digest.update(bytes);
    digest.finalize()
}

/// An STM32's CRC with each byte fed as a whole word, going on from `crc`.
pub(crate) fn file(crc: u32, bytes: &[u8]) -> u32 {
    let mut digest = FILE.digest_with_initial(crc);
    for piece in bytes.chunks(16) {
        let mut words = [[0; 4]; 16];
        words.iter_mut().zip(piece).for_each(|(word, &byte)| word[3] = byte);
        digest.update(words[..piece.len()].as_flattened());
    }
    digest.finalize()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        assert_eq!(line(line(0xFFFF, b"cls"), b" 31"), 0xEB57);
        assert_eq!(file(START, b"NX4832F035_011"), 0x1CE4_7603);
        assert_eq!(file(file(START, b"page0"), &[0; 9]), 0xAC96_7926);
    }
}
