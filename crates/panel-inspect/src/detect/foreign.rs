//! Protocols that are often found on a screen's connector, and that no dialect speaks.

use crc::{CRC_16_MODBUS, Crc};

/// No frame is searched further than this for its end.
const LONGEST_FRAME: usize = 1100;

/// A name, and the length of the frame that starts here if one does.
type Family = (&'static str, fn(&[u8]) -> Option<usize>);

pub(super) const PLAIN_TEXT: &str = "lines of text, as from a console";

/// The more particular come first, since most are also lines of text.
const FAMILIES: [Family; 10] = [
    ("DACAI's own protocol (EE ... FF FC FF FF)", |bytes| between(bytes, b"\xEE", b"\xFF\xFC\xFF\xFF")),
    ("STONE's JSON protocol (ST<{...}>ET)", |bytes| between(bytes, b"ST<", b">ET")),
    ("the protocol of Waveshare's e-paper module (A5 ...)", waveshare),
    ("4D Systems' ViSi-Genie", genie),
    ("Modbus RTU", modbus_rtu),
    ("Modbus ASCII", |bytes| line(bytes, is_modbus_ascii)),
    ("NMEA sentences, as from a GPS receiver", |bytes| line(bytes, is_nmea)),
    ("G-code", |bytes| line(bytes, is_g_code)),
    ("a modem's AT commands", |bytes| line(bytes, |text| text.starts_with("AT"))),
    (PLAIN_TEXT, |bytes| line(bytes, |text| text.len() >= 3)),
];

/// The family whose frames make up two thirds of `bytes`, line ends aside.
pub(super) fn recognise(bytes: &[u8]) -> Option<&'static str> {
    let covers = |frame: fn(&[u8]) -> Option<usize>| {
        let (mut framed, mut stray) = (0, 0);
        let mut rest = bytes;
        while let Some(first) = rest.first() {
            let length = frame(&rest[..rest.len().min(LONGEST_FRAME)]);
            framed += length.unwrap_or(0);
            stray += usize::from(length.is_none() && !b"\r\n".contains(first));
            if 3 * stray > bytes.len() {
                return false;
            }
            rest = &rest[length.unwrap_or(1)..];
        }
        framed > 0 && framed >= 2 * stray
    };
    FAMILIES.into_iter().find_map(|(name, frame)| covers(frame).then_some(name))
}

fn between(bytes: &[u8], head: &[u8], tail: &[u8]) -> Option<usize> {
    let data = bytes.strip_prefix(head)?.windows(tail.len()).position(|window| window == tail)?;
    Some(head.len() + data + tail.len())
}

/// The first `length` bytes, if the last is the exclusive or of the others.
fn with_parity(bytes: &[u8], length: usize) -> Option<&[u8]> {
    bytes.get(..length).filter(|frame| frame.iter().fold(0, |parity, byte| parity ^ byte) == 0)
}

/// `A5`, the whole length in two bytes, a command, data, a tail and the parity.
fn waveshare(bytes: &[u8]) -> Option<usize> {
    let &[0xA5, high, low, ..] = bytes else { return None };
    let (_, frame) = with_parity(bytes, u16::from_be_bytes([high, low]).into())?.split_last()?;
    frame.ends_with(b"\xCC\x33\xC3\x3C").then_some(frame.len() + 1)
}

/// A host mostly writes objects (1) and strings (2), and reads objects (0).
fn genie(bytes: &[u8]) -> Option<usize> {
    let length = match *bytes {
        [0, 1..=0x40, ..] => 4,
        [1, 0..=0x40, ..] => 6,
        [2, _, count @ 1..=u8::MAX, ..] => 4 + usize::from(count),
        _ => return None,
    };
    // A run of one value has the right parity too.
    let frame = with_parity(bytes, length)?;
    frame.chunks(2).any(|pair| !frame.starts_with(pair)).then_some(length)
}

/// The requests and responses of the functions for coils and registers, told by their CRC.
fn modbus_rtu(bytes: &[u8]) -> Option<usize> {
    const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
    let counted = |at: usize| bytes.get(at).map(|&count| at + 1 + usize::from(count) + 2);
    let longer = match bytes.get(1)? {
        1..=4 => counted(2),
        5 | 6 => None,
        15 | 16 => counted(6),
        _ => return None,
    };
    let is_whole = |length: &usize| bytes.get(..*length).is_some_and(|frame| CRC.checksum(frame) == 0);
    [Some(8), longer].into_iter().flatten().find(is_whole)
}

/// A line of printable ASCII that passes `test`. The last one may lack its end.
fn line(bytes: &[u8], test: fn(&str) -> bool) -> Option<usize> {
    let length = bytes.iter().take_while(|byte| matches!(byte, b' '..=b'~' | b'\t')).count();
    let is_ended =
        bytes.get(length).map_or((16..LONGEST_FRAME).contains(&length), |end| b"\r\n".contains(end));
    (is_ended && test(std::str::from_utf8(&bytes[..length]).ok()?)).then_some(length)
}

fn is_modbus_ascii(text: &str) -> bool {
    text.strip_prefix(':')
        .is_some_and(|hex| hex.len() >= 6 && hex.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

fn is_nmea(text: &str) -> bool {
    text.strip_prefix('$').and_then(|rest| rest.split_once(',')).is_some_and(|(talker, _)| talker.len() == 5)
}

fn is_g_code(text: &str) -> bool {
    matches!(text.as_bytes(), [b'G' | b'M' | b'N' | b'T', b'0'..=b'9', ..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_family_is_named() {
        let cases: [(&[u8], &str); 11] = [
            (b"\xEE\xB1\x00\x00\x01\xFF\xFC\xFF\xFF", "DACAI"),
            (b"ST<{\"cmd_code\":\"sys_hello\",\"type\":\"system\"}>ET\r\n", "STONE"),
            (b"\xA5\x00\x09\x00\xCC\x33\xC3\x3C\xAC", "Waveshare"),
            (b"\x01\x0F\x00\x00\x19\x17", "Genie"),
            (b"\x01\x03\x00\x00\x00\x0A\xC5\xCD", "Modbus RTU"),
            (b"\x11\x10\x00\x01\x00\x02\x04\x00\x0A\x01\x02\xC6\xF0", "Modbus RTU"),
            (b":1103006B00037E\r\n", "Modbus ASCII"),
            (b"$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n", "NMEA"),
            (b"M105\nG1 X10 Y10\n", "G-code"),
            (b"AT+RST\r\n", "AT"),
            (b"raspberrypi login: \r\n", "text"),
        ];
        for (frame, name) in cases {
            // A capture may also begin in the middle of a frame.
            for bytes in [frame.to_vec(), [&frame[3..], &frame.repeat(5)].concat()] {
                assert!(recognise(&bytes).is_some_and(|found| found.contains(name)), "{name}");
            }
        }
    }

    #[test]
    fn what_a_wrong_rate_makes_is_no_family() {
        let slow_host = b"\x00\x80\x00\xF8\x80\x78\x00\xFE".repeat(50);
        for bytes in [&[][..], &[0; 500], &[1; 500], &[2; 500], &[0xEE; 500], b"\r\n", b"fx", &slow_host] {
            assert_eq!(recognise(bytes), None, "{bytes:02X?}");
        }
    }
}
