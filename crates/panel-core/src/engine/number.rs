//! Numbers as text.

use heapless::Vec;

use crate::op::{Number, Padding};

/// A sign, the digits of a `u64` or the padding, a point and the decimals.
pub(super) type Digits = Vec<u8, { 2 + 2 * Number::MAX_DIGITS as usize }>;

pub(super) fn digits(number: &Number) -> Digits {
    let decimals = number.decimals.min(Number::MAX_DIGITS);
    let whole = number.digits.min(Number::MAX_DIGITS);
    let mut text = Vec::new();
    let mut rest = number.magnitude;
    // Backward, and within the capacity whatever the fields are.
    let mut push = |byte| _ = text.push(byte);
    let mut written: u8 = 0;
    while rest > 0 || written <= decimals || (number.padding == Padding::Zeros && written < decimals + whole)
    {
        if written == decimals && decimals > 0 {
            push(b'.');
        }
        push(b'0' + (rest % 10) as u8);
        (rest, written) = (rest / 10, written + 1);
    }
    if number.negative {
        push(b'-');
    }
    if number.padding == Padding::Spaces {
        (written..decimals + whole).for_each(|_| push(b' '));
    }
    text.reverse();
    text
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;
    use crate::op::{Font, Text};

    #[test]
    fn fields_are_padded_and_never_cut() {
        for (value, whole, decimals, padding, expected) in [
            (24, 3, 0, Padding::Spaces, " 24"),
            (0, 3, 0, Padding::Spaces, "  0"),
            (310, 2, 2, Padding::Spaces, " 3.10"),
            (5, 2, 0, Padding::Zeros, "05"),
            (5, 3, 2, Padding::None, "0.05"),
            (-5, 3, 1, Padding::Spaces, "  -0.5"),
            (100, 2, 0, Padding::Spaces, "100"),
            (i64::MIN, 1, 20, Padding::Zeros, "-0.09223372036854775808"),
        ] {
            let text = Text::new(Point::zero(), Font::of_height(16));
            let number = Number { digits: whole, decimals, padding, ..Number::new(text, value) };
            assert_eq!(str::from_utf8(&digits(&number)), Ok(expected));
        }
    }
}
