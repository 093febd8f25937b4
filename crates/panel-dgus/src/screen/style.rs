//! How a string's bytes become glyphs, and where they go.

use panel_core::op::{Code, Encoding, Index, Text};
use panel_core::{Align, Area, Color, Io, Point, Size};

use super::Pen;
use super::font::{Character, Face};
use crate::files::{Family, Record};

pub(super) const EIGHT_BIT: u8 = 0;
const BIG5: u8 = 3;
const SHIFT_JIS: u8 = 4;
pub(super) const UTF16: u8 = 5;

/// How a string's bytes become glyphs.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(super) encoding: u8,
    pub(super) narrow: Face,
    pub(super) wide: Face,
    pub(super) color: Color,
    pub(super) is_proportional: bool,
    /// After each glyph and each line.
    pub(super) gaps: Point,
}

/// A character in its place on a line.
struct Placed {
    character: Character,
    face: Face,
    /// How many of the string's bytes it takes.
    length: usize,
    /// The columns of its cell that are left out at the left.
    skip: i32,
    advance: i32,
}

pub(super) fn alignment(code: u8) -> Align {
    match code & 3 {
        1 => Align::End,
        2 => Align::Center,
        _ => Align::Start,
    }
}

/// Where something of `length` starts in `room`.
pub(super) fn aligned(align: Align, length: i32, room: i32) -> i32 {
    match align {
        Align::Start => 0,
        Align::Center => (room - length).max(0) / 2,
        Align::End => (room - length).max(0),
    }
}

impl Style {
    /// One byte to a glyph, in fixed cells.
    pub(crate) fn plain(face: Face, color: Color) -> Self {
        Self {
            encoding: EIGHT_BIT,
            narrow: face,
            wide: face,
            color,
            is_proportional: false,
            gaps: Point::zero(),
        }
    }

    /// The same for digits, which are twice as high as `width`.
    pub(crate) fn digits(io: &mut Io<'_>, library: u8, width: u8, color: Color) -> Self {
        Self::plain(Face::by_code(io, library, Size::new(width.into(), 2 * u32::from(width))), color)
    }

    /// From the six bytes of a text or a ticker: two fonts, a width, a height, flags and a gap.
    pub(super) fn of(pen: &mut Pen<'_, '_, '_>, fields: &[u8], color: Color) -> Self {
        let cell = Size::new(fields[2].into(), fields[3].into());
        let encoding = fields[4] & 0x0F;
        let pair = |index| Face::by_pair(fields[1], cell, index);
        let (narrow, wide) = match encoding {
            1..=SHIFT_JIS => {
                let order = [Index::Gb2312, Index::Gbk, Index::One, Index::One][usize::from(encoding) - 1];
                (Face::by_code(pen.io, fields[0], Size::new(cell.width / 2, cell.height)), pair(order))
            }
            _ => match Face::by_code(pen.io, fields[1], cell) {
                face if face.has_banks() => (face, Face::by_pair(0, cell, Index::Code)),
                face => (face, face),
            },
        };
        // The two generations read this bit in opposite ways.
        let is_proportional = (fields[4] & 0x80 != 0) != (pen.setup().family == Family::One);
        Self { encoding, narrow, wide, color, is_proportional, gaps: Point::new(fields[5].into(), 0) }
    }

    pub(crate) fn height(&self) -> i32 {
        self.narrow.cell.height.max(self.wide.cell.height) as i32
    }

    /// The first character of `bytes`.
    fn next(&self, io: &mut Io<'_>, bytes: &[u8]) -> Option<Placed> {
        let single = |code: char| Character { code: Code::Unicode(code), index: None };
        let (character, face, length) = match (self.encoding, bytes) {
            (UTF16, [_, _, ..]) => {
                let code = char::from_u32(bytes.address(0)).unwrap_or(char::REPLACEMENT_CHARACTER);
                (single(code), if code < '\u{2E80}' { self.narrow } else { self.wide }, 2)
            }
            (UTF16, _) | (_, []) => return None,
            (SHIFT_JIS, &[kana @ 0xA1..=0xDF, ..]) => (single(kana.into()), self.narrow, 1),
            // Half a pair, where the length of the string has cut it.
            (1..=SHIFT_JIS, [0x81..=0xFE]) => return None,
            (1..=SHIFT_JIS, &[lead @ 0x81..=0xFE, trail @ 0x40..=0xFE, ..]) => {
                (self.pair(lead, trail), self.wide, 2)
            }
            (_, &[byte, ..]) => (single(byte.into()), self.narrow, 1),
        };
        let (skip, advance) =
            if self.is_proportional { face.trim(io, character) } else { (0, face.cell.width as i32) };
        Some(Placed { character, face, length, skip, advance })
    }

    fn pair(&self, lead: u8, trail: u8) -> Character {
        let (row, column) = (u32::from(lead), u32::from(trail));
        let index = match self.encoding {
            BIG5 => row.saturating_sub(0xA1) * 157 + if trail < 0x7F { column - 0x40 } else { column - 0x62 },
            SHIFT_JIS => {
                (if lead > 0x9F { row.saturating_sub(0xC1) } else { row - 0x81 }) * 189 + column - 0x40
            }
            _ => return Character { code: Code::Gbk(u16::from_be_bytes([lead, trail])), index: None },
        };
        // No built-in font has these, so a box stands in for a missing library.
        Character { code: Code::Gbk(0xFFFF), index: Some(index) }
    }

    /// The width of `bytes` as one line.
    pub(crate) fn width(&self, io: &mut Io<'_>, mut bytes: &[u8]) -> i32 {
        let mut width = 0;
        while let Some(placed) = self.next(io, bytes) {
            width += placed.advance + self.gaps.x;
            bytes = &bytes[placed.length..];
        }
        (width - self.gaps.x).max(0)
    }

    /// Lays a string out, and returns how many of its bytes fit above the bottom of `room`, and where a further
    /// glyph would go. With no `room`, it is one line.
    pub(crate) fn flow(
        &self,
        pen: &mut Pen<'_, '_, '_>,
        bytes: &[u8],
        mut at: Point,
        room: Option<Area>,
        is_drawn: bool,
    ) -> (usize, Point) {
        let mut taken = 0;
        let mut previous = None;
        let mut is_line_empty = true;
        while let Some(Placed { character, face, length, skip, advance }) = self.next(pen.io, &bytes[taken..])
        {
            let control =
                if let Code::Unicode(code @ ('\r' | '\n')) = character.code { Some(code) } else { None };
            if let Some(room) = room {
                let ends_line = control.is_some() && (previous, control) != (Some('\r'), Some('\n'));
                if ends_line || (control.is_none() && !is_line_empty && at.x + advance - 1 > room.right) {
                    at = Point::new(room.left, at.y + self.height() + self.gaps.y);
                    is_line_empty = true;
                    if at.y + self.height() - 1 > room.bottom {
                        break;
                    }
                }
            }
            previous = control;
            taken += length;
            if control.is_none() {
                if is_drawn {
                    face.draw(pen, character, at - Point::new(skip, 0), self.color);
                }
                at.x += advance + self.gaps.x;
                is_line_empty = false;
            }
        }
        (taken, at)
    }

    /// Tells tools what the glyphs that follow say.
    pub(super) fn announce(&self, pen: &mut Pen<'_, '_, '_>, bytes: &[u8], at: Point) {
        pen.keep_whole();
        if pen.is_painting() && !bytes.is_empty() {
            let mut text = Text::new(at, self.narrow.font(None)).saying(bytes);
            text.font.wide = self.wide.cell;
            text.encoding = match self.encoding {
                1 | 2 => Encoding::Gbk,
                BIG5 | SHIFT_JIS => Encoding::DoubleByte,
                UTF16 => Encoding::Utf16,
                _ => Encoding::Latin1,
            };
            pen.io.note_text(&text);
        }
    }

    /// Draws a string from `at`, which wraps in `room` if there is any.
    pub(crate) fn write(&self, pen: &mut Pen<'_, '_, '_>, mut bytes: &[u8], at: Point, room: Option<Area>) {
        if room.is_some() && pen.is_painting() {
            bytes = &bytes[..self.flow(pen, bytes, at, room, false).0];
        }
        self.announce(pen, bytes, at);
        self.flow(pen, bytes, at, room, true);
    }

    /// Like [`write`](Self::write), but a string of one line is aligned in its room.
    pub(super) fn write_aligned(
        &self,
        pen: &mut Pen<'_, '_, '_>,
        bytes: &[u8],
        mut at: Point,
        room: Area,
        across: Align,
        down: Align,
    ) {
        if (across, down) != (Align::Start, Align::Start)
            && !bytes.iter().any(|byte| b"\r\n".contains(byte) && self.encoding != UTF16)
        {
            let (width, size) = (self.width(pen.io, bytes), room.size());
            if width <= size.width as i32 && across != Align::Start {
                at.x = room.left + aligned(across, width, size.width as i32);
            }
            if width <= size.width as i32 && down != Align::Start {
                at.y = room.top + aligned(down, self.height(), size.height as i32);
            }
        }
        self.write(pen, bytes, at, Some(room));
    }
}
