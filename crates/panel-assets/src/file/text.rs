//! Text files, however they were saved.

use std::path::Path;

use encoding_rs::{GBK, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{AssetError, Problem};
use crate::file;

/// The most bytes that a text file may have. Parsing TOML can take 75 times as many.
const MAX_TEXT: u64 = 4 << 20;

/// The text of a file in UTF-8, UTF-16 or GBK, with no byte-order mark and with `\n` between lines.
pub fn read(path: &Path) -> Result<String, AssetError> {
    let fault = |problem| AssetError::new(path, problem);
    decode(&file::read_at_most(path, MAX_TEXT).map_err(fault)?).map_err(fault)
}

fn decode(bytes: &[u8]) -> Result<String, Problem> {
    // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII.
    let guess = match bytes {
        [0, 1..=0xFF, ..] => UTF_16BE,
        [1..=0xFF, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => GBK,
    };
    // A byte-order mark overrules the guess.
    let text = guess.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\x1A']);
    if text.contains('\0') {
        return Err(Problem::new("it is not text in UTF-8, UTF-16 or GBK", "save it as UTF-8"));
    }
    Ok(text.to_owned())
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let files: [Vec<u8>; 7] = [
            "# 温\na".into(),
            "\u{FEFF}# 温\r\na".into(),
            b"# \xCE\xC2\ra\x1A".into(),
            little("\u{FEFF}# 温\r\na"),
            little("# 温\na"),
            big("\u{FEFF}# 温\na"),
            big("# 温\na"),
        ];
        for file in files {
            assert_eq!(decode(&file).unwrap(), "# 温\na", "{file:02X?}");
        }
        assert!(decode(b"PK\x03\x04\0\0x").unwrap_err().remedy == "save it as UTF-8");
    }
}
