//! A watcher that marks each frame by how much sense it makes.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use panel_core::dialect::Value;
use panel_core::op::{Characters, Code, Font};
use panel_core::{Diagnostic, Fault, Key, Note, Point, Setting, Watcher};
use panel_replay::Pattern;

/// What a frame with no flaw earns.
pub(super) const FULL_MARK: u32 = 10;
/// No serial module has a screen with a longer side.
const LARGEST_SIDE: i32 = 2048;
/// How many replies wait for an `expect`.
const MAX_REPLIES: usize = 256;

/// What speaks against a dialect in one frame, worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flaw {
    UnknownOpcode,
    TooShort,
    BadValue,
    Leftover,
    FarOff,
    Garbled,
    Unusual,
    Unsupported,
    OverLimit,
}

impl Flaw {
    /// `None` for a fault that is about what the module holds, and so says nothing of the dialect.
    fn of(fault: Fault) -> Option<Self> {
        match fault {
            Fault::UnknownOpcode => Some(Self::UnknownOpcode),
            Fault::TooShort => Some(Self::TooShort),
            Fault::WrongGuard | Fault::OutOfRange(..) | Fault::BadValue(_) => Some(Self::BadValue),
            Fault::Leftover(_) => Some(Self::Leftover),
            Fault::Unsupported(_) => Some(Self::Unsupported),
            Fault::OverModuleLimit(_) => Some(Self::OverLimit),
            _ => None,
        }
    }

    /// What the frame still earns.
    fn mark(self) -> u32 {
        match self {
            Self::UnknownOpcode => 0,
            Self::TooShort => 2,
            Self::BadValue => 3,
            Self::Leftover | Self::FarOff => 5,
            Self::Garbled => 6,
            Self::Unusual => 3,
            Self::Unsupported | Self::OverLimit => 8,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::UnknownOpcode => "unknown",
            Self::TooShort => "too short",
            Self::BadValue => "with a bad value",
            Self::Leftover => "with bytes left over",
            Self::FarOff => "off any screen",
            Self::Garbled => "with garbled text",
            Self::Unusual => "more usual in another dialect",
            Self::Unsupported => "not carried out",
            Self::OverLimit => "too long for the module",
        }
    }
}

/// How the traffic reads in one dialect.
#[derive(Debug, Default)]
pub(super) struct Evidence {
    pub(super) frames: u32,
    pub(super) clean: u32,
    /// How many of the clean ones only ask whether a module is there.
    pub(super) handshakes: u32,
    /// The sum of the frames' marks.
    pub(super) marks: u32,
    /// How many of the host's bytes were in a frame or an upload.
    pub(super) explained_bytes: usize,
    /// The opcode or name of each frame, under its worst flaw.
    pub(super) flaws: BTreeMap<Flaw, Vec<Option<String>>>,
    /// For each frame that was skipped, the setting with which it would have run.
    pub(super) hints: Vec<(Setting, u32)>,
    pub(super) expects: u32,
    pub(super) expects_met: u32,
    /// The greatest x and y of the clean frames.
    pub(super) reach: Option<Point>,
    /// The width and height of each character cell that was used.
    pub(super) cells: BTreeSet<(u32, u32)>,
    /// How often each frame's body came, and whether it was clean.
    pub(super) bodies: BTreeMap<(Vec<u8>, bool), u32>,
    /// The first of the module's different replies.
    pub(super) answers: BTreeSet<Vec<u8>>,
    /// The records that the host asked for in vain, each with the first command that did.
    pub(super) missing: BTreeMap<Key, Option<&'static str>>,
    /// Those for whose lack a command failed.
    pub(super) needed: BTreeSet<Key>,
    /// The libraries in which glyphs were looked for.
    pub(super) font_libraries: BTreeSet<u8>,
}

impl Evidence {
    /// How many frames make no sense in this dialect.
    pub(super) fn misread(&self) -> u32 {
        self.as_bad_as(Flaw::FarOff)
    }

    /// How many of those are not even a command of it.
    pub(super) fn unknown(&self) -> u32 {
        self.as_bad_as(Flaw::TooShort)
    }

    fn as_bad_as(&self, flaw: Flaw) -> u32 {
        self.flaws.range(..=flaw).map(|(_, frames)| frames.len() as u32).sum()
    }
}

/// The frame that is running.
struct Running {
    offset: u64,
    opcode: Option<u8>,
    name: Option<&'static str>,
    body: Vec<u8>,
    is_handshake: bool,
    flaw: Option<Flaw>,
    reach: Option<Point>,
}

impl Running {
    fn blame(&mut self, flaw: Flaw) {
        self.flaw = Some(self.flaw.map_or(flaw, |worst| worst.min(flaw)));
    }

    fn extend(&mut self, point: Point) {
        if point.x.max(point.y) >= LARGEST_SIDE {
            self.blame(Flaw::FarOff);
        }
        self.reach = furthest(self.reach, Some(point));
    }
}

fn furthest(a: Option<Point>, b: Option<Point>) -> Option<Point> {
    a.into_iter().chain(b).reduce(Point::component_max)
}

/// NULs may pad a string, but one that starts with them is other fields read as text.
fn is_garbled(characters: Characters<'_>) -> bool {
    let mut ended = false;
    for code in characters {
        match code {
            Code::Unicode('\0') => ended = true,
            _ if ended => return true,
            Code::Unicode('\r' | '\n' | '\t') | Code::Gbk(_) => {}
            Code::Unicode(other) if other.is_control() || other == char::REPLACEMENT_CHARACTER => {
                return true;
            }
            Code::Unicode(_) => {}
        }
    }
    false
}

#[derive(Default)]
pub(super) struct Judge {
    pub(super) evidence: Evidence,
    running: Option<Running>,
    replies: VecDeque<Vec<u8>>,
}

impl Judge {
    /// Looks past replies that do not match: with no assets, even the right dialect sends other ones.
    pub(super) fn expect(&mut self, wanted: &Pattern) {
        self.evidence.expects += 1;
        if let Some(index) = self.replies.iter().position(|reply| wanted.matches(reply)) {
            self.replies.drain(..=index);
            self.evidence.expects_met += 1;
        }
    }

    /// Notes that storage was asked for a record that it lacks.
    pub(super) fn miss(&mut self, key: Key) {
        self.evidence.missing.entry(key).or_insert(self.running.as_ref().and_then(|frame| frame.name));
    }

    /// Marks the frame that has run, if there is one.
    pub(super) fn close_frame(&mut self) {
        let Some(Running { opcode, name, body, is_handshake, flaw, reach, .. }) = self.running.take() else {
            return;
        };
        // A terminator alone is no evidence: an idle or misread line is full of them.
        if body.is_empty() && flaw.is_none() {
            return;
        }
        let evidence = &mut self.evidence;
        evidence.frames += 1;
        *evidence.bodies.entry((body, flaw.is_none())).or_default() += 1;
        evidence.marks += flaw.map_or(FULL_MARK, Flaw::mark);
        if let Some(flaw) = flaw {
            let label = opcode.map(|opcode| format!("{opcode:02X}")).or(name.map(String::from));
            evidence.flaws.entry(flaw).or_default().push(label);
        } else {
            evidence.clean += 1;
            evidence.handshakes += u32::from(is_handshake);
            evidence.reach = furthest(evidence.reach, reach);
        }
    }

    fn note_cells(&mut self, characters: Characters<'_>, &Font { narrow, wide, libraries, .. }: &Font) {
        self.evidence.font_libraries.extend(libraries.iter().flatten().map(|library| library.number));
        for code in characters {
            self.evidence.cells.insert(match code {
                Code::Unicode('\0') => continue,
                Code::Unicode(..'\u{1100}' | char::REPLACEMENT_CHARACTER) => (narrow.width, narrow.height),
                _ => (wide.width, wide.height),
            });
        }
    }
}

impl Watcher for Judge {
    fn wants_fields(&self) -> bool {
        true
    }

    fn reply(&mut self, reply: &[u8]) {
        if self.replies.len() == MAX_REPLIES {
            self.replies.pop_front();
        }
        self.replies.push_back(reply.to_vec());
        if self.evidence.answers.len() < MAX_REPLIES {
            self.evidence.answers.insert(reply.to_vec());
        }
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        if let Fault::Unreadable(key, _) = diagnostic.fault {
            self.evidence.needed.insert(key);
        }
        if let (Some(running), Some(flaw)) = (&mut self.running, Flaw::of(diagnostic.fault))
            && running.offset == diagnostic.offset
        {
            running.blame(flaw);
        }
    }

    fn note(&mut self, note: &Note<'_>) {
        match (note, &mut self.running) {
            (&Note::Frame { offset, length, opcode, name, body, .. }, _) => {
                self.close_frame();
                self.evidence.explained_bytes += length;
                let unnamed = if body.is_empty() { Flaw::TooShort } else { Flaw::UnknownOpcode };
                let flaw = name.is_none().then_some(unnamed);
                let body = body.to_vec();
                self.running =
                    Some(Running { offset, opcode, name, body, is_handshake: false, flaw, reach: None });
            }
            (Note::Handshake, Some(frame)) => frame.is_handshake = true,
            (Note::Unusual, Some(frame)) => frame.blame(Flaw::Unusual),
            (Note::Upload(length), _) => self.evidence.explained_bytes += length,
            (&Note::Hint(setting, value), _) => self.evidence.hints.push((setting, value)),
            (&(Note::Field(_, Value::Point(point)) | Note::Reach(point)), Some(frame)) => frame.extend(point),
            (Note::Field(_, Value::Area(area)), Some(frame)) => {
                frame.extend(Point::new(area.right, area.bottom))
            }
            (Note::Field(_, Value::Text(text)), Some(frame)) if is_garbled(text.clone()) => {
                frame.blame(Flaw::Garbled);
            }
            (Note::Text { characters, font, .. }, Some(_)) => self.note_cells(characters.clone(), font),
            _ => {}
        }
    }
}
