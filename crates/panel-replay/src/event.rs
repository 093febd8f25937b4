//! What a replay has to tell.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use panel_assets::Screenshot;
use panel_core::op::Characters;
use panel_core::{Diagnostic, Legible, Point, Sound};

/// Something that has happened in a replay.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A frame has arrived, with its opcode if it has one.
    Frame(Option<u8>),
    /// The panel has sent a reply.
    Reply(Vec<u8>),
    /// Some bytes were not carried out as sent.
    Diagnostic(Diagnostic),
    /// The host has drawn a string or a number.
    Text(Text),
    /// The buzzer has sounded for this many milliseconds.
    Beep(u32),
    /// A sound has been started, or with `None` stopped. Nothing has been played.
    Sound(Option<Sound>),
    /// A `snapshot` step has asked for the screen. Nothing has been written.
    Snapshot(PathBuf, Screenshot),
    /// A wait held too many timed events to play, and the clock jumped its last this many milliseconds.
    Jump(u64),
}

/// A string or number that the host drew.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// Where the host put it.
    pub at: Point,
    /// What it says, without NULs.
    pub text: String,
}

impl Text {
    /// A host's string as Unicode. It may hold control characters.
    pub fn spell(characters: Characters<'_>) -> String {
        characters.map(crate::board::decode).collect()
    }
}

impl From<Legible> for Text {
    fn from(Legible { at, codes, .. }: Legible) -> Self {
        Self { at, text: codes.into_iter().map(crate::board::decode).collect() }
    }
}

/// Takes the events of a replay, in order.
pub trait Observer {
    /// Takes one. An error ends the step that caused it.
    fn observe(&mut self, event: Event) -> io::Result<()>;

    /// Is told that `screen` stays as it is for a while, for tools that animate a replay.
    fn hold(&mut self, _screen: &mut dyn Screen, _span: Span) -> io::Result<()> {
        Ok(())
    }
}

/// How long a picture stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span {
    /// What the bytes just taken would need on a wire. The replay's own clock stands still.
    Wire(Duration),
    /// Part of a wait.
    Wait(Duration),
}

/// The screen of a replay that is under way.
pub trait Screen {
    /// Whether anything may have been drawn since this was last asked.
    fn take_change(&mut self) -> bool;

    /// What it shows, at full backlight.
    fn screenshot(&mut self) -> Screenshot;

    /// The brightness, from 0 to 1000.
    fn backlight(&self) -> u16;
}

/// Keeps a replay's events in memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// The opcode of each frame.
    pub opcodes: Vec<u8>,
    /// Every reply, expected or not.
    pub replies: Vec<Vec<u8>>,
    /// Every diagnostic.
    pub diagnostics: Vec<Diagnostic>,
    /// Every string and number drawn.
    pub texts: Vec<Text>,
    /// The length of each beep, in milliseconds.
    pub beeps: Vec<u32>,
    /// Each sound started, and `None` for each stop.
    pub sounds: Vec<Option<Sound>>,
    /// The name and picture of each snapshot.
    pub snapshots: Vec<(PathBuf, Screenshot)>,
}

impl Observer for Record {
    fn observe(&mut self, event: Event) -> io::Result<()> {
        match event {
            Event::Frame(opcode) => self.opcodes.extend(opcode),
            Event::Reply(reply) => self.replies.push(reply),
            Event::Diagnostic(diagnostic) => self.diagnostics.push(diagnostic),
            Event::Text(text) => self.texts.push(text),
            Event::Beep(milliseconds) => self.beeps.push(milliseconds),
            Event::Sound(sound) => self.sounds.push(sound),
            Event::Snapshot(name, screenshot) => self.snapshots.push((name, screenshot)),
            Event::Jump(_) => {}
        }
        Ok(())
    }
}
