//! Reads serial terminals' logs: a time and a direction, in any order, and then hex.

use super::time;
use super::traffic::{Entry, Parser, Side};
use super::words::{self, shown};

const SENT: &[&str] = &["tx", "txd", "send", "sent", "out", "write", "发", "发送", "發", "發送"];
const RECEIVED: &[&str] = &["rx", "rxd", "recv", "receive", "received", "in", "read", "收", "接收", "收到"];
const IGNORED_WORDS: &[&str] = &["hex", "info", "debug", "bytes", "数据"];

/// What terminals put round a time or a mark.
const PUNCTUATION: &str = "[]()【】:：-=|#,;◇◆";

/// What stands before a line's bytes.
#[derive(Default)]
struct Heading {
    seconds: Option<f64>,
    word: Option<Side>,
    arrow: Option<Side>,
}

impl Heading {
    /// The heading of `line`, and the rest of it.
    fn of(line: &str) -> (Self, &str) {
        let mut heading = Self::default();
        let mut rest = line;
        while let Some(after) = heading.take(rest) {
            rest = after;
        }
        (heading, rest)
    }

    fn take<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let first = text.chars().next()?;
        if self.seconds.is_none()
            && let Some((seconds, rest)) = time::clock(text).or_else(|| time::count(text))
        {
            self.seconds = Some(seconds);
            return Some(rest);
        }
        if let Some(rest) = skip_byte_count(text) {
            return Some(rest);
        }
        match first {
            '>' | '→' | '»' | '⇒' => self.arrow = Some(Side::Sent),
            '<' | '←' | '«' | '⇐' => self.arrow = Some(Side::Received),
            // A number alone in brackets may be a time, a length or a byte.
            '[' | '('
                if text[1..]
                    .trim_start()
                    .trim_start_matches(|c: char| c.is_ascii_digit())
                    .starts_with([']', ')']) =>
            {
                return None;
            }
            _ if first.is_whitespace() || PUNCTUATION.contains(first) => {}
            _ => return self.take_word(text),
        }
        Some(&text[first.len_utf8()..])
    }

    fn take_word<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let is_latin = text.starts_with(|c: char| c.is_ascii());
        let rest = text.trim_start_matches(|c: char| c.is_alphabetic() && c.is_ascii() == is_latin);
        let word = text[..text.len() - rest.len()].to_lowercase();
        match (word.as_str(), &self.word) {
            (word, None) if SENT.contains(&word) => self.word = Some(Side::Sent),
            (word, None) if RECEIVED.contains(&word) => self.word = Some(Side::Received),
            (word, _) if IGNORED_WORDS.contains(&word) => {}
            _ => return None,
        }
        Some(rest)
    }

    fn is_empty(&self) -> bool {
        self.seconds.is_none() && self.word.is_none() && self.arrow.is_none()
    }
}

/// The text after a count of bytes: `(6 bytes)`, NetAssist's `/6`, or socat's `length=6`.
fn skip_byte_count(text: &str) -> Option<&str> {
    let is_digit = |c: char| c.is_ascii_digit();
    for key in ["/", "length=", "len=", "from=", "to="] {
        if let Some(rest) = text.strip_prefix(key).filter(|rest| rest.starts_with(is_digit)) {
            return Some(rest.trim_start_matches(is_digit));
        }
    }
    text.strip_prefix(is_digit)?.trim_start_matches(is_digit).trim_start().strip_prefix("bytes")
}

/// Whether `line` has a time or a direction.
pub(crate) fn is_headed(line: &str) -> bool {
    !Heading::of(line).0.is_empty()
}

/// Whether `line` has a time and a direction, as the start of a raw file would not by chance.
pub(crate) fn is_fully_headed(line: &str) -> bool {
    let heading = Heading::of(line).0;
    heading.seconds.is_some() && heading.word.or(heading.arrow).is_some()
}

#[derive(Default)]
pub(crate) struct Terminal {
    /// The side of the last heading, which goes on over the lines below it.
    side: Side,
}

impl Parser for Terminal {
    fn parse(&mut self, line: &str) -> Result<Option<Entry>, String> {
        let (heading, rest) = Heading::of(line);
        if !heading.is_empty() {
            self.side = heading.word.or(heading.arrow).unwrap_or_default();
        }
        let rest = rest.split('#').next().unwrap_or(rest);
        let rest = rest.split("//").next().unwrap_or(rest);
        let mut bytes = Vec::new();
        // SSCOM ends what it sends with a box.
        for word in rest.split(|c: char| c.is_whitespace() || matches!(c, ',' | '□' | ']')) {
            if !word.is_empty() {
                bytes.extend(words::bytes(word).ok_or_else(||  {
                    format!(
                        "{} is not hex, a time with its unit or a direction; log with the terminal showing hex, and put # before other lines",
                        shown(word)
                    )
                })?);
            }
        }
        Ok(Some(Entry { seconds: heading.seconds, side: self.side.clone(), bytes, ..Entry::default() }))
    }

    fn has_coarse_times(&self) -> bool {
        true
    }
}
