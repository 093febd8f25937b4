//! The headers of WAV files.

use crate::error::Problem;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
/// The real format follows at this offset.
const EXTENSIBLE: (u16, usize) = (0xFFFE, 24);
/// From here up, a length is what a recorder writes when it cannot go back to put in the true one.
const UNKNOWN_LENGTH: usize = 0x7FFF_0000;
const REMEDY: &str = "save it as an uncompressed PCM WAV file";

/// A sound's length and format in a few words.
pub(crate) fn describe(bytes: &[u8]) -> Result<String, Problem> {
    let [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', chunks @ ..] = bytes else {
        return Err(Problem::new("it is not a WAV file", REMEDY));
    };
    let format = chunk(chunks, *b"fmt ")?;
    let samples = chunk(chunks, *b"data")?;
    let word = |at| format.get(at..).and_then(<[u8]>::first_chunk).copied().map_or(0, u16::from_le_bytes);
    let encoding = if word(0) == EXTENSIBLE.0 { word(EXTENSIBLE.1) } else { word(0) };
    let channels = word(2);
    let rate = u32::from(word(4)) | u32::from(word(6)) << 16;
    let bits = word(14);
    if !matches!((encoding, bits), (PCM, 8 | 16 | 24 | 32) | (FLOAT, 32)) {
        return Err(Problem::new(
            format!("its samples have format {encoding} and {bits} bits, which are not played"),
            REMEDY,
        ));
    }
    if channels == 0 || rate == 0 {
        return Err(Problem::new(format!("its header gives {channels} channels at {rate} Hz"), REMEDY));
    }
    let seconds = samples.len() as f64 / (f64::from(rate) * f64::from(channels) * f64::from(bits / 8));
    Ok(format!("{seconds:.1} s, {rate} Hz, {channels}x{bits} bits"))
}

fn chunk(mut chunks: &[u8], wanted: [u8; 4]) -> Result<&[u8], Problem> {
    while let Some((&[a, b, c, d, length @ ..], rest)) = chunks.split_first_chunk::<8>() {
        let length = u32::from_le_bytes(length) as usize;
        match rest.get(..length) {
            Some(body) if [a, b, c, d] == wanted => return Ok(body),
            Some(_) => chunks = rest.get(length + length % 2..).unwrap_or_default(),
            None if [a, b, c, d] == wanted && length >= UNKNOWN_LENGTH => return Ok(rest),
            None => break,
        }
    }
    Err(Problem::new("the sound is cut short", "copy or save it again"))
}
