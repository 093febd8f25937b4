//! Noticing text in UTF-8. Read as GBK it is mostly valid, and draws the wrong characters with no diagnostic.

use panel_core::{Note, Watcher};

/// How many characters of the text are quoted.
const MAX_QUOTED: usize = 20;

/// A watcher that suggests `encoding=utf-8`, once.
#[derive(Debug, Default)]
pub struct EncodingHint {
    given: bool,
}

impl Watcher for EncodingHint {
    fn note(&mut self, note: &Note<'_>) {
        if let Note::Text { characters, .. } = note
            && !self.given
            && let Some(text) = characters.read_as_utf8()
            && is_meant_as_utf8(text)
        {
            self.given = true;
            let text: String = text.trim_end_matches('\0').chars().take(MAX_QUOTED).collect();
            log::warn!("the host's text looks like UTF-8 ({text:?}); if it is, add --set encoding=utf-8");
        }
    }
}

/// Many Chinese characters in GBK are also valid UTF-8, so validity is not enough.
fn is_meant_as_utf8(text: &str) -> bool {
    let is_sign =
        |character| matches!(character, '°' | '±' | 'µ' | '²' | '\u{2010}'..='\u{D7A3}' | '\u{FF00}'..);
    let is_accented = |character| matches!(character, 'À'..='ž');
    let is_cyrillic = |character| matches!(character, 'А'..='я');
    let mut pairs = text.chars().zip(text.chars().skip(1));
    !text.is_ascii()
        && (text.contains(is_sign)
            || pairs.any(|(a, b)| {
                a.is_ascii_lowercase() && is_accented(b) || is_accented(a) && b.is_ascii_lowercase()
            })
            || text.matches(is_cyrillic).count() >= 4)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_and_words_are_utf8() {
        for text in ["25 °C", "温度", "5 µs", "Lüfter", "été", "Нагрев", "20 ℃"] {
            assert!(is_meant_as_utf8(text), "{text}");
        }
    }

    #[test]
    fn chinese_that_happens_to_be_valid_is_not() {
        // 状态, 模式, 每页 and A路 in GBK.
        for gbk in [&b"\xD7\xB4\xCC\xAC"[..], b"\xC4\xA3\xCA\xBD", b"\xC3\xBF\xD2\xB3", b"A\xC2\xB7", b"OK"] {
            assert!(!is_meant_as_utf8(std::str::from_utf8(gbk).unwrap()), "{gbk:02X?}");
        }
    }
}
