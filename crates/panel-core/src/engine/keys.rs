//! The keypad.

use super::tables::{self, KeyEntry, Next};
use super::{Engine, Outcome};
use crate::built;
use crate::dialect::InputMode;
use crate::{Event, Instant, Key};

const REPEAT_MILLIS: u32 = 200;

pub(super) struct Keypad {
    enabled: bool,
    /// The number and the code of the key that went down last.
    held: Option<(u8, u8)>,
    pub(super) repeats: Option<Instant>,
}

impl Keypad {
    pub(super) const fn new() -> Self {
        Self { enabled: true, held: None, repeats: None }
    }

    pub(super) fn switch(&mut self, on: bool) {
        if on != self.enabled {
            *self = Self { enabled: on, ..Self::new() };
        }
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(crate) fn key(&mut self, number: u8, down: bool) {
        if !built::KEYS {
            return;
        }
        let keypad = &mut self.state.keypad;
        let held = keypad.held.is_some_and(|(held, _)| held == number);
        if held && !down {
            (keypad.held, keypad.repeats) = (None, None);
        } else if down
            && !held
            && keypad.enabled
            && number < self.input_mode().keys
            && self.state.upload.is_none()
        {
            self.blame_nothing();
            let outcome = self.press_key(number);
            self.report(outcome);
        }
    }

    fn press_key(&mut self, number: u8) -> Outcome {
        let mut code = [0];
        let code = self.storage.read(Key::KeyCodes, number.into(), &mut code).map_or(number, |()| code[0]);
        (self.state.keypad.held, self.state.keypad.repeats) = (Some((number, code)), None);
        if self.wake() || self.state.scripts.in_batch() {
            return Ok(());
        }
        if !self.input_mode().areas || self.storage.length(Key::Library(tables::KEYS)).is_err() {
            self.click(true);
            return self.repeat_key();
        }
        let entry = tables::key_entry(self.storage, self.state.backdrop.page, code)?;
        self.click(entry.is_some());
        let Some(KeyEntry { next, action }) = entry else { return Ok(()) };
        let shown = match next {
            Next::Stay => Ok(()),
            Next::Page(page) => self.show_page(page),
            Next::Cut { page, paste } => self.paste(paste).map(|_| self.state.backdrop.page = page),
        };
        self.report(shown);
        self.act(action)
    }

    pub(super) fn repeat_key(&mut self) -> Outcome {
        let Keypad { held, repeats, .. } = &self.state.keypad;
        let InputMode { key_repeat, .. } = self.input_mode();
        let held = *held;
        self.state.keypad.repeats = self.again(*repeats, REPEAT_MILLIS).filter(|_| key_repeat);
        held.map_or(Ok(()), |(_, code)| self.answer(Event::Key(code)))
    }
}
