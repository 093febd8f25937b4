//! The object that `--json` prints.

use std::io::{self, BufWriter, Seek, Write};
use std::{env, fmt};

use panel_core::Sound;
use panel_core::dialect::Profile;
use panel_replay::{Event, Hex, Text};
use serde_json::Value;
use tempfile::SpooledTempFile;

use panel_inspect::printable;

/// How many diagnostics are listed. The rest are counted.
const MAX_DIAGNOSTICS: u64 = 10_000;

/// How long a list grows before it moves to a temporary file.
const IN_MEMORY_BYTES: usize = 1 << 20;

/// How the panel is left.
pub(super) struct End {
    pub(super) baud: u32,
    pub(super) backlight: u16,
    pub(super) visible: Vec<Text>,
}

pub(super) struct Json {
    replies: List,
    diagnostics: List,
    diagnostics_omitted: u64,
    text: List,
    text_is_visible: bool,
    beeps: List,
    sounds: List,
    frames: u64,
}

impl Json {
    pub(super) fn new(profile: &Profile) -> Self {
        Self {
            replies: List::new(),
            diagnostics: List::new(),
            diagnostics_omitted: 0,
            text: List::new(),
            text_is_visible: profile.draws_itself,
            beeps: List::new(),
            sounds: List::new(),
            frames: 0,
        }
    }

    pub(super) fn add(&mut self, event: &Event) -> io::Result<()> {
        match event {
            Event::Frame(_) => self.frames += 1,
            Event::Reply(reply) => self.replies.push(format_args!("\"{}\"", Hex(reply)))?,
            Event::Diagnostic(_) if self.diagnostics.length == MAX_DIAGNOSTICS => {
                self.diagnostics_omitted += 1
            }
            Event::Diagnostic(diagnostic) => {
                let message = quoted(&diagnostic.to_string());
                self.diagnostics
                    .push(format_args!(r#"{{"offset": {}, "message": {message}}}"#, diagnostic.offset))?;
            }
            Event::Text(text) if !self.text_is_visible => self.text.push_text(text)?,
            Event::Beep(milliseconds) => self.beeps.push(format_args!("{milliseconds}"))?,
            Event::Sound(Some(Sound { number, repeat, .. })) => {
                self.sounds.push(format_args!(r#"{{"number": {number}, "repeat": {repeat}}}"#))?;
            }
            Event::Sound(None) => self.sounds.push(format_args!(r#"{{"number": null, "repeat": false}}"#))?,
            _ => {}
        }
        Ok(())
    }

    /// Lists a fault that was there before the first byte.
    pub(super) fn add_fault(&mut self, message: &str) -> io::Result<()> {
        self.diagnostics.push(format_args!(r#"{{"offset": 0, "message": {}}}"#, quoted(message)))
    }

    pub(super) fn write(mut self, out: &mut impl Write, end: &End) -> io::Result<()> {
        let End { baud, backlight, .. } = *end;
        let mut visible = List::new();
        for text in &end.visible {
            visible.push_text(text)?;
            if self.text_is_visible {
                self.text.push_text(text)?;
            }
        }
        writeln!(out, "{{")?;
        self.replies.write(out, "replies")?;
        self.diagnostics.write(out, "diagnostics")?;
        writeln!(out, r#"  "diagnostics_omitted": {},"#, self.diagnostics_omitted)?;
        self.text.write(out, "text")?;
        visible.write(out, "visible")?;
        self.beeps.write(out, "beeps")?;
        self.sounds.write(out, "sounds")?;
        writeln!(out, r#"  "frames": {},"#, self.frames)?;
        writeln!(out, r#"  "baud": {baud},"#)?;
        writeln!(out, r#"  "backlight": {}"#, Value::from(f64::from(backlight) / 1000.0))?;
        writeln!(out, "}}")
    }
}

/// An array whose items are already text, and need not fit in memory.
struct List {
    items: BufWriter<SpooledTempFile>,
    length: u64,
}

impl List {
    fn new() -> Self {
        Self { items: BufWriter::new(SpooledTempFile::new(IN_MEMORY_BYTES)), length: 0 }
    }

    fn push(&mut self, item: fmt::Arguments<'_>) -> io::Result<()> {
        let comma = if self.length == 0 { "" } else { "," };
        self.length += 1;
        write!(self.items, "{comma}\n    {item}").map_err(explain_spool)
    }

    fn push_text(&mut self, Text { at, text, .. }: &Text) -> io::Result<()> {
        self.push(format_args!(r#"{{"x": {}, "y": {}, "text": {}}}"#, at.x, at.y, quoted(text)))
    }

    fn write(mut self, out: &mut impl Write, key: &str) -> io::Result<()> {
        self.items.rewind().map_err(explain_spool)?;
        write!(out, r#"  "{key}": ["#)?;
        io::copy(self.items.get_mut(), out)?;
        writeln!(out, "{}],", if self.length == 0 { "" } else { "\n  " })
    }
}

fn explain_spool(cause: io::Error) -> io::Error {
    let folder = env::temp_dir().display().to_string();
    io::Error::other(format!("cannot keep the report in {folder}: {cause}; set TMPDIR to a folder with room"))
}

fn quoted(text: &str) -> String {
    printable::json(&Value::from(text).to_string())
}
