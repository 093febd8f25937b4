//! The listing of `panel decode` and `panel run --trace`: a line for each frame and all that comes of it.

mod entry;
mod fields;
mod load;

use std::io::{self, BufWriter, Write};

use panel_core::dialect::{Profile, Value};
use panel_core::{Diagnostic, Fault, Instant, Note, Stimulus, StorageError, Watcher};
use panel_replay::{Text, input_line};

use self::entry::Entry;
use self::fields::Field;
use self::load::Load;

/// How entries are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// For people.
    Plain,
    /// Plain, after the time in seconds.
    Timed,
    /// One object a line.
    Json,
    /// The same, where a field that is best read in hex also has its `kind`: `color` or `hex`.
    JsonWithKinds,
}

/// A watcher that writes a line for each frame, and for all that comes of it.
pub struct Listing<W: Write> {
    out: BufWriter<W>,
    failure: Option<io::Error>,
    style: Style,
    has_assets: bool,
    now: Instant,
    /// What has come of the present call into the panel. Its cause is told last, but listed first.
    entries: Vec<Entry>,
    /// Whether the last frame's fields have shown its text already.
    text_shown: bool,
    load: Load,
}

impl<W: Write> Listing<W> {
    /// A listing on `out`. Unless the panel `has_assets`, missing ones are counted and not listed.
    pub fn new(out: W, profile: &Profile, style: Style, has_assets: bool) -> Self {
        Self {
            out: BufWriter::new(out),
            failure: None,
            style,
            has_assets,
            now: Instant::default(),
            entries: Vec::new(),
            text_shown: false,
            load: Load::new(profile),
        }
    }

    /// Whether nothing more can be written.
    pub fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    /// Writes the summary. Fails if any line could not be written.
    pub fn finish(&mut self) -> io::Result<()> {
        self.write_entries();
        self.write(&match self.style {
            Style::Json | Style::JsonWithKinds => self.load.json().to_string(),
            Style::Plain | Style::Timed => format!("\n{}", self.load),
        });
        self.idle();
        self.failure.take().map_or(Ok(()), Err)
    }

    fn write_entries(&mut self) {
        let millis = self.now.as_millis();
        for entry in std::mem::take(&mut self.entries) {
            self.write(&match self.style {
                Style::Plain => entry.to_string(),
                Style::Timed => format!("{:5}.{:03} {entry}", millis / 1000, millis % 1000),
                Style::Json => entry.json(millis, Field::json),
                Style::JsonWithKinds => entry.json(millis, Field::json_with_kind),
            });
        }
    }

    fn write(&mut self, line: &str) {
        if !self.is_closed() {
            self.failure = writeln!(self.out, "{line}").err();
        }
    }
}

impl<W: Write> Watcher for Listing<W> {
    fn wants_fields(&self) -> bool {
        true
    }

    fn clock(&mut self, now: Instant) {
        self.write_entries();
        self.now = now;
    }

    fn note(&mut self, note: &Note<'_>) {
        match note {
            &Note::Frame { offset, opcode, name, body, .. } => {
                let data = body.get(usize::from(opcode.is_some())..).unwrap_or_default().to_vec();
                self.text_shown = false;
                self.load.frame(offset);
                self.entries.push(Entry::Frame { offset, opcode, name, data, fields: Vec::new() });
            }
            Note::Field(name, value) => {
                self.text_shown |= matches!(value, Value::Text(_));
                let is_frame = |entry: &&mut Entry| matches!(entry, Entry::Frame { .. });
                if let Some(Entry::Frame { fields, .. }) = self.entries.iter_mut().rfind(is_frame) {
                    fields.push(Field::new(name, value.clone()));
                }
            }
            Note::Text { at, characters, .. } if !std::mem::take(&mut self.text_shown) => {
                self.entries.push(Entry::Text(*at, Text::spell(characters.clone())));
            }
            _ => {}
        }
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        if !self.has_assets && wants_an_asset(diagnostic.fault) {
            return self.load.missing_asset();
        }
        self.load.diagnostic(diagnostic);
        self.entries.push(Entry::Diagnostic(diagnostic));
    }

    fn reply(&mut self, reply: &[u8]) {
        self.load.reply();
        self.entries.push(Entry::Reply(reply.to_vec()));
    }

    fn baud(&mut self, baud: u32) {
        self.load.set_baud(baud);
    }

    fn took(&mut self, stimulus: Stimulus<'_>) {
        self.load.took(stimulus, self.now);
        if let Some(input) = input_line(stimulus) {
            self.entries.insert(0, Entry::Input(input));
        }
        self.text_shown = false;
        self.write_entries();
    }

    fn idle(&mut self) {
        if !self.is_closed() {
            self.failure = self.out.flush().err();
        }
    }
}

fn wants_an_asset(fault: Fault) -> bool {
    matches!(fault, Fault::Unreadable(_, StorageError::Missing) | Fault::NoIcons { .. } | Fault::NoWidget(_))
}
