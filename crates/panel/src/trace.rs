//! The listing of `panel decode` and `panel run --trace`: a line for each frame and all that comes of it.

mod entry;
mod fields;
mod load;
pub(crate) mod shared;

use std::io::{self, BufWriter, Stdout, Write};

use panel_core::dialect::Profile;
use panel_core::{Diagnostic, Fault, Instant, Note, Stimulus, StorageError, Watcher};
use panel_replay::Text;

use self::entry::Entry;
use self::fields::Shown;
use self::load::Load;
use crate::record::syntax;

/// How entries are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    /// Plain, after the time in seconds.
    Timed,
    /// One object a line.
    Json,
}

/// Writes the listing to standard output.
pub(crate) struct Listing {
    out: BufWriter<Stdout>,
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

impl Listing {
    pub(crate) fn new(profile: &Profile, style: Style, has_assets: bool) -> Self {
        Self {
            out: BufWriter::new(io::stdout()),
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
    pub(crate) fn is_closed(&self) -> bool {
        self.failure.is_some()
    }

    /// Writes the summary. A reader that has left early, such as `head`, is no error.
    pub(crate) fn finish(&mut self) -> anyhow::Result<()> {
        self.write_entries();
        self.write(&match self.style {
            Style::Json => self.load.json().to_string(),
            Style::Plain | Style::Timed => format!("\n{}", self.load),
        });
        self.idle();
        Ok(self.failure.as_ref().map_or(Ok(()), crate::stdout::write_error)?)
    }

    fn write_entries(&mut self) {
        let millis = self.now.as_millis();
        for entry in std::mem::take(&mut self.entries) {
            self.write(&match self.style {
                Style::Plain => entry.to_string(),
                Style::Timed => format!("{:5}.{:03} {entry}", millis / 1000, millis % 1000),
                Style::Json => entry.json(millis),
            });
        }
    }

    fn write(&mut self, line: &str) {
        if !self.is_closed() {
            self.failure = writeln!(self.out, "{line}").err();
        }
    }
}

impl Watcher for Listing {
    fn clock(&mut self, now: Instant) {
        self.write_entries();
        self.now = now;
    }

    fn note(&mut self, note: &Note<'_>) {
        match note {
            Note::Frame { offset, body, command, context, .. } => {
                let data = body.get(1..).unwrap_or_default();
                let fields = fields::read(*command, data, context);
                self.text_shown = fields.iter().any(|field| matches!(field.value, Shown::Text(_)));
                self.load.frame(*offset);
                self.entries.push(Entry::Frame {
                    offset: *offset,
                    body: body.to_vec(),
                    command: *command,
                    fields,
                });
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
        if let Some(input) = syntax::input(stimulus) {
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
