//! The board of a replay: it turns all that the panel does into events.

use std::mem;

use encoding_rs::GBK;
use panel_core::op::Code;
use panel_core::{Board, Diagnostic, Note};

use crate::{Event, Text};

/// Holds the events of one call into the panel.
pub(crate) struct Tap {
    pub(crate) events: Vec<Event>,
    reply: Vec<u8>,
    ram: Vec<u8>,
}

impl Tap {
    pub(crate) fn new(ram: usize) -> Self {
        Self { events: Vec::new(), reply: Vec::new(), ram: vec![0; ram] }
    }
}

impl Board for Tap {
    fn send(&mut self, bytes: &[u8]) {
        self.reply.extend_from_slice(bytes);
    }

    fn end_reply(&mut self) {
        self.events.push(Event::Reply(mem::take(&mut self.reply)));
    }

    fn ram(&mut self) -> &mut [u8] {
        &mut self.ram
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.events.push(Event::Diagnostic(diagnostic));
    }

    fn observe(&mut self, note: Note<'_>) {
        self.events.push(match note {
            Note::Frame { body, .. } => Event::Frame(body.first().copied()),
            Note::Text { at, characters, .. } => {
                Event::Text(Text { at, text: characters.map(decode).filter(|&c| c != '\0').collect() })
            }
            Note::Beep(milliseconds) => Event::Beep(milliseconds),
            _ => return,
        });
    }
}

fn decode(code: Code) -> char {
    match code {
        Code::Unicode(character) => character,
        Code::Gbk(pair) => GBK
            .decode_without_bom_handling(&pair.to_be_bytes())
            .0
            .chars()
            .next()
            .unwrap_or(char::REPLACEMENT_CHARACTER),
    }
}
