//! Keys as the panel's keypad: `0` to `9` and `A` to `V` are keys 0 to 31, and Shift adds 32.

use std::collections::BTreeMap;

use evdev::KeyCode;
use panel_runtime::Input;

/// How many keys are reached without Shift.
const BANK: u8 = 32;

/// Runs of consecutive key codes, by their legends on a US keyboard.
const RUNS: [(KeyCode, &str); 10] = [
    (KeyCode::KEY_1, "1234567890"),
    (KeyCode::KEY_Q, "qwertyuiop"),
    (KeyCode::KEY_A, "asdfghjkl"),
    (KeyCode::KEY_Z, "zxcvbnm"),
    (KeyCode::KEY_KP7, "789"),
    (KeyCode::KEY_KP4, "456"),
    (KeyCode::KEY_KP1, "1230"),
    (KeyCode::BTN_0, "0123456789"),
    (KeyCode::KEY_NUMERIC_0, "0123456789"),
    (KeyCode::KEY_NUMERIC_A, "abcd"),
];

/// The panel's number for a key pressed without Shift.
pub(crate) fn number(key: KeyCode) -> Option<u8> {
    let legend =
        RUNS.iter().find_map(|(first, legends)| legends.chars().nth(key.0.checked_sub(first.0)?.into()))?;
    Some(legend.to_digit(BANK.into())? as u8)
}

/// The keys held on one device. Each keeps the number that it went down with.
#[derive(Debug, Default)]
pub(crate) struct Keys {
    held: BTreeMap<KeyCode, Option<u8>>,
    interrupted: bool,
}

impl Keys {
    /// The input for the panel, if any. The kernel's repeats are dropped: the panel makes its own.
    pub(crate) fn set(&mut self, key: KeyCode, down: bool) -> Option<Input> {
        if !down {
            return Some(Input::Key { number: self.held.remove(&key)??, down });
        }
        if self.held.contains_key(&key) {
            return None;
        }
        let holds = |left, right| self.held.contains_key(&left) || self.held.contains_key(&right);
        let shift = if holds(KeyCode::KEY_LEFTSHIFT, KeyCode::KEY_RIGHTSHIFT) { BANK } else { 0 };
        let control = holds(KeyCode::KEY_LEFTCTRL, KeyCode::KEY_RIGHTCTRL);
        let number = if control { None } else { number(key).map(|plain| plain + shift) };
        self.interrupted |= control && key == KeyCode::KEY_C;
        self.held.insert(key, number);
        Some(Input::Key { number: number?, down })
    }

    /// Presses and releases keys until exactly these are held.
    pub(crate) fn set_all(&mut self, held: &[KeyCode]) -> Vec<Input> {
        let keys: Vec<KeyCode> = self.held.keys().chain(held).copied().collect();
        keys.into_iter().filter_map(|key| self.set(key, held.contains(&key))).collect()
    }

    /// Whether Ctrl+C has been pressed. The console cannot see it on a grabbed keyboard.
    pub(crate) fn is_interrupted(&self) -> bool {
        self.interrupted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(number: u8, down: bool) -> Input {
        Input::Key { number, down }
    }

    #[test]
    fn legends_give_numbers() {
        let keys = [
            (KeyCode::KEY_0, 0),
            (KeyCode::KEY_9, 9),
            (KeyCode::KEY_A, 10),
            (KeyCode::KEY_L, 21),
            (KeyCode::KEY_M, 22),
            (KeyCode::KEY_P, 25),
            (KeyCode::KEY_V, 31),
            (KeyCode::KEY_KP0, 0),
            (KeyCode::KEY_KP6, 6),
            (KeyCode::BTN_3, 3),
            (KeyCode::KEY_NUMERIC_D, 13),
        ];
        keys.into_iter().for_each(|(key, expected)| assert_eq!(number(key), Some(expected), "{key:?}"));
        let others = [KeyCode::KEY_W, KeyCode::KEY_POWER, KeyCode::KEY_KPMINUS, KeyCode::BTN_LEFT];
        assert_eq!(others.map(number), [None; 4]);
    }

    #[test]
    fn a_key_goes_down_once_and_comes_up_as_itself() {
        let mut keys = Keys::default();
        assert_eq!(keys.set(KeyCode::KEY_RIGHTSHIFT, true), None);
        assert_eq!(keys.set(KeyCode::KEY_1, true), Some(key(33, true)));
        assert_eq!(keys.set(KeyCode::KEY_1, true), None);
        assert_eq!(keys.set_all(&[KeyCode::KEY_2]), [key(33, false), key(2, true)]);
        assert_eq!(keys.set_all(&[]), [key(2, false)]);
        assert!(!keys.is_interrupted());
        assert_eq!(keys.set_all(&[KeyCode::KEY_LEFTCTRL, KeyCode::KEY_C]), []);
        assert!(keys.is_interrupted());
    }
}
