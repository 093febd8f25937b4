//! What has been typed on a keyboard.

use heapless::Vec;

/// The most bytes of text. With their end mark they fill an upload.
pub(super) const MOST: usize = 2 * 0x7B;

pub(super) const CANCEL: u16 = 0xF0;
pub(super) const ENTER: u16 = 0xF1;
const BACKSPACE: u16 = 0xF2;
const DELETE: u16 = 0xF3;
const CAPS_LOCK: u16 = 0xF4;
const LEFT: u16 = 0xF7;
const RIGHT: u16 = 0xF8;

/// What a keyboard takes.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// A sign, so many digits, a point and so many decimals.
    Number(u8, u8),
    /// So many digits.
    Digits(u8),
    /// So many bytes.
    Text(usize),
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) bytes: Vec<u8, MOST>,
    /// How many of them are before the cursor.
    pub(super) cursor: usize,
    has_caps_lock: bool,
}

impl Entry {
    pub(super) fn new(text: &[u8]) -> Self {
        let bytes = Vec::from_slice(text).unwrap_or_default();
        Self { cursor: bytes.len(), bytes, has_caps_lock: false }
    }

    /// Takes any key but cancel and enter.
    pub(super) fn press(&mut self, key: u16, rule: Rule) {
        let is_text = matches!(rule, Rule::Text(_));
        match key {
            BACKSPACE if self.cursor > 0 => {
                self.cursor -= 1;
                self.bytes.remove(self.cursor);
            }
            DELETE if self.cursor < self.bytes.len() => _ = self.bytes.remove(self.cursor),
            CAPS_LOCK if is_text => self.has_caps_lock ^= true,
            LEFT if is_text => self.cursor = self.cursor.saturating_sub(1),
            RIGHT if is_text => self.cursor = self.bytes.len().min(self.cursor + 1),
            CANCEL..=0xFF => {}
            _ => {
                let [high, low] = key.to_be_bytes();
                self.insert(if self.has_caps_lock && high != 0 { high } else { low }, rule);
            }
        }
    }

    fn insert(&mut self, character: u8, rule: Rule) {
        let (whole, decimals) = self.parts();
        let fits = match (rule, character) {
            (Rule::Text(most), 1..=0xFE) => self.bytes.len() < most,
            (Rule::Digits(most), b'0'..=b'9') => self.bytes.len() < most.into(),
            (Rule::Number(most, _), b'0'..=b'9') if decimals.is_none() => whole.len() < most.max(1).into(),
            (Rule::Number(_, most), b'0'..=b'9') => decimals.is_some_and(|it| it.len() < most.into()),
            (Rule::Number(_, most), b'.') => most > 0 && decimals.is_none(),
            (Rule::Number(..), b'-') => {
                if self.bytes.starts_with(b"-") {
                    self.bytes.remove(0);
                } else {
                    _ = self.bytes.insert(0, b'-');
                }
                self.cursor = self.bytes.len();
                false
            }
            _ => false,
        };
        if fits && self.bytes.insert(self.cursor, character).is_ok() {
            self.cursor += 1;
        }
    }

    /// The digits before the point, and those after it if there is one.
    fn parts(&self) -> (&[u8], Option<&[u8]>) {
        let mut parts = self.bytes.strip_prefix(b"-").unwrap_or(&self.bytes).splitn(2, |&byte| byte == b'.');
        (parts.next().unwrap_or_default(), parts.next())
    }

    /// The number in units of the last of `decimals`, unless it has no digit or too many.
    pub(super) fn number(&self, decimals: u8) -> Option<i64> {
        let (whole, fraction) = self.parts();
        let fraction = fraction.unwrap_or_default();
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let sign = if self.bytes.starts_with(b"-") { -1 } else { 1 };
        let mut digits =
            whole.iter().chain(fraction.iter().chain([&b'0'].into_iter().cycle()).take(decimals.into()));
        digits.try_fold(0_i64, |value, digit| {
            value.checked_mul(10)?.checked_add(sign * i64::from(digit - b'0'))
        })
    }
}
