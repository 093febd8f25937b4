//! The keyboard as a keypad: `0` to `9` and `A` to `V` are keys 0 to 31, and Shift adds 32.

use panel_runtime::Input;

/// How many keys are reached without Shift.
const BANK: u8 = 32;

/// What a key of the keyboard is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyRole {
    /// The keypad's key of this number.
    Key(u8),
    Screenshot,
}

impl KeyRole {
    /// The role of the key marked `label`.
    pub(crate) fn of(label: char, shift: bool) -> Option<Self> {
        let digit = label.to_digit(BANK.into())? as u8;
        Some(Self::Key(digit + if shift { BANK } else { 0 }))
    }
}

/// The keys that are held, by the desktop's code. A key keeps the role that it went down with.
#[derive(Debug, Default)]
pub(crate) struct Keypad {
    held: Vec<(u32, KeyRole)>,
}

impl Keypad {
    /// Returns whether this is a new press. The desktop's repeats are not: the panel makes its own.
    pub(crate) fn press(&mut self, code: u32, role: KeyRole) -> bool {
        let new = !self.held.iter().any(|held| held.0 == code);
        if new {
            self.held.push((code, role));
        }
        new
    }

    /// Lets go of one key, or of all.
    pub(crate) fn release(&mut self, code: Option<u32>) -> impl Iterator<Item = Input> {
        self.held.extract_if(.., move |held| code.is_none() || code == Some(held.0)).filter_map(
            |(_, role)| {
                let KeyRole::Key(number) = role else { return None };
                Some(Input::Key { number, down: false })
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_and_letters_reach_all_64_keys() {
        let roles = [('0', false), ('a', false), ('F', false), ('v', false), ('0', true), ('v', true)];
        assert_eq!(
            roles.map(|(c, shift)| KeyRole::of(c, shift)),
            [0, 10, 15, 31, 32, 63].map(KeyRole::Key).map(Some)
        );
        assert_eq!((KeyRole::of('w', false), KeyRole::of('é', false)), (None, None));
    }

    #[test]
    fn a_key_goes_down_once_and_comes_up_as_itself() {
        let mut keypad = Keypad::default();
        assert!(keypad.press(10, KeyRole::Key(33)) && keypad.press(11, KeyRole::Key(2)));
        assert!(!keypad.press(10, KeyRole::Key(1)));
        assert_eq!(Vec::from_iter(keypad.release(Some(10))), [Input::Key { number: 33, down: false }]);
        assert_eq!(Vec::from_iter(keypad.release(None)), [Input::Key { number: 2, down: false }]);
        assert_eq!(keypad.release(Some(11)).count(), 0);
    }
}
