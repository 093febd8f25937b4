//! The text of an edit box.

use crate::op::WidgetValue;
use crate::{Fault, Outcome, Widget};

/// Characters, filled up with zeros.
#[derive(Clone, Copy)]
pub(super) struct Line(pub(super) [u8; Widget::MAX_TEXT]);

impl Line {
    pub(super) const EMPTY: Self = Self([0; Widget::MAX_TEXT]);

    pub(super) fn bytes(&self) -> &[u8] {
        until_zero(&self.0)
    }

    /// What a person sees.
    pub(super) fn shown(&self, secret: bool) -> &[u8] {
        if secret { &[b'*'; Widget::MAX_TEXT][..self.bytes().len()] } else { self.bytes() }
    }

    /// Adds as much of the C string `text` as fits, and returns whether that was all.
    pub(super) fn extend(&mut self, text: &[u8]) -> bool {
        let length = self.bytes().len();
        let text = until_zero(text);
        let count = text.len().min(Widget::MAX_TEXT - length);
        self.0[length..][..count].copy_from_slice(&text[..count]);
        count == text.len()
    }

    pub(super) fn pop(&mut self) {
        let last = self.bytes().len().saturating_sub(1);
        self.0[last] = 0;
    }

    /// The number that the text starts with, cut to `decimals` places, and whether the text is just that.
    pub(super) fn decimal(&self, decimals: u16) -> (WidgetValue<'static>, Outcome) {
        let (sign, text) = match self.bytes().trim_ascii() {
            [b'-', rest @ ..] => (-1, rest),
            [b'+', rest @ ..] | rest => (1, rest),
        };
        let (before, rest) = split_digits(text);
        let (after, rest): (&[u8], &[u8]) = rest.strip_prefix(b".").map_or((&[], rest), split_digits);
        let push = |number, digit| -> i64 { 10 * number + i64::from(digit - b'0') };
        let exact = sign * before.iter().fold(0, push);
        let whole = exact.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        let places = after.iter().chain(core::iter::repeat(&b'0')).take(decimals.into()).fold(0, push);
        let fraction = (if whole == 0 { sign * places } else { places }) as i32;
        let outcome = if !rest.is_empty() {
            Err(Fault::Unsupported("the edit box's text is not a number; answered with its leading digits"))
        } else if exact != whole.into() {
            Err(Fault::Unsupported(
                "the edit box's number does not fit in four bytes; answered with the nearest",
            ))
        } else {
            Ok(())
        };
        (WidgetValue::Decimal { whole, fraction }, outcome)
    }
}

fn until_zero(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_becomes_a_whole_part_and_a_fraction() {
        for (text, decimals, whole, fraction, clean) in [
            ("", 2, 0, 0, true),
            ("12.5", 2, 12, 50, true),
            ("12.059", 2, 12, 5, true),
            ("12.5", 0, 12, 0, true),
            (" -3.25", 2, -3, 25, true),
            ("-.5", 1, 0, -5, true),
            (".99999999999", 9, 0, 999_999_999, true),
            ("999999999999", 0, i32::MAX, 0, false),
            ("7up", 1, 7, 0, false),
            ("1.2.3", 1, 1, 2, false),
        ] {
            let mut line = Line::EMPTY;
            assert!(line.extend(text.as_bytes()));
            let (value, outcome) = line.decimal(decimals);
            assert_eq!((value, outcome.is_ok()), (WidgetValue::Decimal { whole, fraction }, clean), "{text}");
        }
    }
}
