//! A board that marks each frame by how much sense it makes.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::mem;

use panel_core::dialect::{Command, Context, Fields, Trace, Value};
use panel_core::op::{Characters, Code, Draw, Figure, Font, Op, Path, Text, TextOp};
use panel_core::{Board, Diagnostic, Fault, Note, Point};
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
    /// The sum of the frames' marks.
    pub(super) marks: u32,
    /// The opcodes and data of all frames, in bytes.
    pub(super) body_bytes: usize,
    /// Whether the deframer has dropped anything.
    pub(super) has_lost_bytes: bool,
    /// The opcode of each frame, under its worst flaw.
    pub(super) flaws: BTreeMap<Flaw, Vec<u8>>,
    pub(super) expects: u32,
    pub(super) expects_met: u32,
    /// The greatest x and y of the clean frames.
    pub(super) reach: Option<Point>,
    /// The width and height of each character cell that was used.
    pub(super) cells: BTreeSet<(u32, u32)>,
}

/// The frame that is running.
struct Running {
    offset: u64,
    opcode: u8,
    reading: Reading,
}

/// Takes the fields of a frame from its decoder.
#[derive(Default)]
struct Reading {
    flaw: Cell<Option<Flaw>>,
    reach: Cell<Option<Point>>,
}

impl Reading {
    fn blame(&self, flaw: Flaw) {
        self.flaw.set(self.flaw.get().into_iter().chain([flaw]).min());
    }

    fn extend(&self, point: Point) {
        if point.x.max(point.y) >= LARGEST_SIDE {
            self.blame(Flaw::FarOff);
        }
        self.reach.set(furthest(self.reach.get(), Some(point)));
    }

    /// A circle reaches further than any of its fields.
    fn cover(&self, figure: Figure) {
        self.field("bounds", Value::Area(figure.shape.bounds()));
    }
}

impl Trace for Reading {
    fn field(&self, _name: &'static str, value: Value<'_>) {
        match value {
            Value::Point(point) => self.extend(point),
            Value::Area(area) => self.extend(Point::new(area.right, area.bottom)),
            Value::Text(characters) if is_garbled(characters.clone()) => self.blame(Flaw::Garbled),
            _ => {}
        }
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
    reply: Vec<u8>,
    replies: VecDeque<Vec<u8>>,
    ram: Vec<u8>,
}

impl Judge {
    pub(super) fn new(ram: usize) -> Self {
        Self { ram: vec![0; ram], ..Self::default() }
    }

    /// Looks past replies that do not match: with no assets, even the right dialect sends other ones.
    pub(super) fn expect(&mut self, wanted: &Pattern) {
        self.evidence.expects += 1;
        if let Some(index) = self.replies.iter().position(|reply| wanted.matches(reply)) {
            self.replies.drain(..=index);
            self.evidence.expects_met += 1;
        }
    }

    /// Marks the frame that has run, if there is one.
    pub(super) fn close_frame(&mut self) {
        let Some(Running { opcode, reading, .. }) = self.running.take() else { return };
        let evidence = &mut self.evidence;
        evidence.frames += 1;
        evidence.marks += reading.flaw.get().map_or(FULL_MARK, Flaw::mark);
        match reading.flaw.get() {
            Some(flaw) => evidence.flaws.entry(flaw).or_default().push(opcode),
            None => {
                evidence.clean += 1;
                evidence.reach = furthest(evidence.reach, reading.reach.get());
            }
        }
    }

    fn read(&mut self, command: &Command, data: &[u8], context: &Context<'_>, reading: &Reading) {
        match (command.action.decode)(&mut Fields::traced(data, reading), context) {
            Ok(Op::Draw(Draw::Figure(figure))) => reading.cover(figure),
            Ok(Op::Draw(Draw::Figures(figures))) => {
                figures.flatten().for_each(|figure| reading.cover(figure));
            }
            Ok(Op::Draw(Draw::Polyline(_, Path::Chart { x, step, rows }))) => {
                for (index, row) in (0..).zip(rows.flatten()) {
                    reading.extend(Point::new(x + index * i32::from(step), row.into()));
                }
            }
            Ok(Op::Draw(Draw::CurveColumn(area, ..))) => reading.field("column", Value::Area(area)),
            Ok(Op::Draw(Draw::Spectrum { base, heights, .. })) => {
                reading.extend(base + Point::new(heights.count().saturating_sub(1) as i32, 0));
            }
            Ok(Op::Text(TextOp::Write(text))) => self.note_cells(&text),
            Ok(Op::Text(TextOp::Number(number))) => self.note_cells(&number.text.saying(b"0")),
            _ => {}
        }
    }

    fn note_cells(&mut self, text: &Text<'_>) {
        let Font { narrow, wide, .. } = text.font;
        for code in text.characters() {
            self.evidence.cells.insert(match code {
                Code::Unicode('\0') => continue,
                Code::Unicode(..'\u{1100}' | char::REPLACEMENT_CHARACTER) => (narrow.width, narrow.height),
                _ => (wide.width, wide.height),
            });
        }
    }
}

impl Board for Judge {
    fn send(&mut self, bytes: &[u8]) {
        self.reply.extend_from_slice(bytes);
    }

    fn end_reply(&mut self) {
        if self.replies.len() == MAX_REPLIES {
            self.replies.pop_front();
        }
        self.replies.push_back(mem::take(&mut self.reply));
    }

    fn ram(&mut self) -> &mut [u8] {
        &mut self.ram
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.evidence.has_lost_bytes |= matches!(
            diagnostic.fault,
            Fault::Noise(_) | Fault::Unfinished(_) | Fault::Oversized | Fault::WrongCrc { .. }
        );
        if let (Some(running), Some(flaw)) = (&self.running, Flaw::of(diagnostic.fault))
            && running.offset == diagnostic.offset
        {
            running.reading.blame(flaw);
        }
    }

    fn observe(&mut self, note: Note<'_>) {
        let Note::Frame { offset, body, command, context, .. } = note else { return };
        self.close_frame();
        self.evidence.body_bytes += body.len();
        let reading = Reading::default();
        match (command, body) {
            (Some(command), [_, data @ ..]) => self.read(command, data, &context, &reading),
            (_, []) => reading.blame(Flaw::TooShort),
            (None, _) => reading.blame(Flaw::UnknownOpcode),
        }
        self.running = Some(Running { offset, opcode: body.first().copied().unwrap_or(0), reading });
    }
}
