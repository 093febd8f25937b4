//! Hosts' text and files' names must stay text, wherever they are shown.

/// Whether a terminal would obey `character`: C0, DEL, C1, and the marks that break or reorder lines.
pub fn is_terminal_control(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with Rust's escapes.
pub fn line(text: &str) -> String {
    escape(text, |character| character.escape_default().collect())
}

/// A message of one line or more. Later lines are indented, so that none can pass for another message.
pub fn message(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for (index, part) in text.split('\n').enumerate() {
        if index > 0 {
            shown += if part.is_empty() || part.starts_with(' ') { "\n" } else { "\n  " };
        }
        shown += &line(part);
    }
    shown
}

/// One line of JSON with the same meaning. JSON itself escapes only C0.
pub fn json(json: &str) -> String {
    escape(json, |character| format!("\\u{:04x}", u32::from(character)))
}

fn escape(text: &str, escaped: fn(char) -> String) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_terminal_control(character) {
            shown += &escaped(character);
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_has_only_text() {
        assert_eq!(line("温\0\x1b[2J\x7f\u{9b}\u{202e}\r\n"), r"温\u{0}\u{1b}[2J\u{7f}\u{9b}\u{202e}\r\n");
    }

    #[test]
    fn a_message_cannot_forge_another() {
        assert_eq!(message("a\npanel: b\x07\n  c"), "a\n  panel: b\\u{7}\n  c");
    }

    #[test]
    fn json_keeps_its_meaning() {
        // Unicode's Bidi_Control property, then DEL and C1.
        let text = "\u{61c}\u{200e}\u{200f}\u{202a}\u{202b}\u{202c}\u{202d}\u{202e}\u{2066}\u{2067}\u{2068}\u{2069}\x7f\u{9b}";
        let shown = json(&serde_json::to_string(text).unwrap());
        assert!(shown.bytes().all(|byte| byte.is_ascii_graphic()), "{shown:?}");
        assert_eq!(serde_json::from_str::<String>(&shown).unwrap(), text);
    }
}
