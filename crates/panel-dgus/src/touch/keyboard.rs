//! Pop-ups, and the keyboards for a number, a text and the time. Their keys are the plain buttons of a page.

use panel_core::op::{Figure, Ink, Shape};
use panel_core::{Area, Color, Fault, Io, Point, Size};

use super::entry::{self, CANCEL, ENTER, Entry, Rule};
use crate::Dgus;
use crate::files::{Control, Cut, Record};
use crate::memory::{self, Part};
use crate::screen::{Face, Pen, Style, string_length};
use crate::system::Outcome;

const NUMBER: Option<u8> = Some(0x00);
const POP_UP: Option<u8> = Some(0x01);
const CLOCK: Option<u8> = Some(0x04);
const TEXT: Option<u8> = Some(0x06);

/// The key that closes a pop-up with nothing.
const CLOSE: u16 = 0xFF;

pub(super) struct Keyboard {
    control: Control,
    /// What lies over the page, unless the keys are the page's own.
    pub(super) cut: Option<Cut>,
    entry: Entry,
    /// A variable that holds another value during entry, and its own.
    borrowed: Option<(u32, u16)>,
}

fn most_text(control: &Control) -> usize {
    entry::MOST.min(2 * usize::from(control.byte(0x13)))
}

/// Where a text keyboard tells its status and length, if it does.
fn status_address(control: &Control) -> Option<u32> {
    control.address(0x11).checked_sub(1).filter(|_| control.kind() == TEXT && control.byte(0x1F) == 0x55)
}

impl Keyboard {
    /// How much the page beneath is darkened, of 255.
    pub(super) fn dimming(&self) -> u8 {
        match self.control.kind() {
            NUMBER => self.control.byte(0x3F),
            POP_UP => self.control.byte(0x23),
            TEXT => self.control.byte(0x36),
            _ => 0,
        }
    }

    fn rule(&self) -> Rule {
        match self.control.kind() {
            NUMBER => Rule::Number(self.control.byte(0x14), self.control.byte(0x15)),
            CLOCK => Rule::Digits(14),
            _ => Rule::Text(most_text(&self.control)),
        }
    }

    /// Draws what has been typed, and a cursor that does not blink.
    pub(super) fn draw_echo(&self, pen: &mut Pen<'_, '_, '_>) {
        let control = &self.control;
        let mut shown = self.entry.bytes.clone();
        if matches!((control.kind(), control.byte(0x1F), control.byte(0x35)), (NUMBER, 0, _) | (TEXT, _, 1..))
        {
            shown.fill(b'*');
        }
        let (style, at, room, cursor) = match control.kind() {
            // Both have the same fields: a top right corner, a colour, a font, a width and the cursor's colour.
            kind @ (NUMBER | CLOCK) => {
                let fields = &control.bytes[if kind == NUMBER { 0x16 } else { 0x14 }..];
                let style = Style::digits(pen.io, fields[6], fields[7], Color(fields.word(4)));
                (style, fields.point(0) - Point::new(style.width(pen.io, &shown), 0), None, fields[8])
            }
            TEXT => {
                let cell = Size::new(control.byte(0x16).into(), control.byte(0x17).into());
                let style =
                    Style::plain(Face::by_code(pen.io, control.byte(0x15), cell), Color(control.word(0x19)));
                let at = control.point(0x1B);
                (style, at, Some(Area::between(at, control.point(0x21))), control.byte(0x18))
            }
            _ => return,
        };
        style.write(pen, &shown, at, room);
        let (_, at) = style.flow(pen, &shown[..self.entry.cursor], at, room, false);
        let ink = Ink::Color(if cursor == 0 { Color::BLACK } else { Color::WHITE });
        pen.figure(Figure::solid(Shape::Rectangle(Area::at(at, Size::new(1, style.height() as u32))), ink));
    }
}

impl Dgus {
    pub(super) fn open_keyboard(&mut self, io: &mut Io<'_>, control: Control) -> Outcome {
        let cut = control.keyboard();
        // A keyboard that is part of a page may be on the one that its control goes to.
        let outcome =
            control.target().filter(|_| cut.is_none()).map_or(Ok(()), |page| self.show_page(io, page));
        let mut old: &[u8] = &[];
        if control.kind() == TEXT && control.byte(0x14) == 1 {
            old = memory::slice(io, control.address(0x11), most_text(&control));
        }
        let entry = Entry::new(&old[..string_length(old, false)]);
        let borrowed = (control.kind() == NUMBER && control.byte(0x3A) == 0x5A).then(|| {
            let address = control.address(0x3B);
            let own = memory::word(io, address);
            self.variables.set_word(io, address, control.word(0x3D));
            (address, own)
        });
        if let Some(address) = status_address(&control) {
            self.variables.set_word(io, address, 0);
        }
        self.input.keyboard = Some(Keyboard { control, cut, entry, borrowed });
        outcome
    }

    pub(super) fn close_keyboard(&mut self, io: &mut Io<'_>) -> Option<Keyboard> {
        let keyboard = self.input.keyboard.take()?;
        if let Some((address, own)) = keyboard.borrowed {
            self.variables.set_word(io, address, own);
        }
        self.screen.look_again(io.now());
        Some(keyboard)
    }

    pub(super) fn type_key(&mut self, io: &mut Io<'_>, button: &Control) -> Outcome {
        let Some(keyboard) = &mut self.input.keyboard else { return Ok(()) };
        let key = button.word(0x0E);
        let is_accepted = match (keyboard.control.kind(), key) {
            (POP_UP, 0..=CLOSE) => key != CLOSE,
            (POP_UP, _) if button.target().is_some() => false,
            (POP_UP, _) => return Ok(()),
            (_, CANCEL | ENTER) => key == ENTER,
            _ => {
                keyboard.entry.press(key, keyboard.rule());
                // A key may lead to other keys, such as those for symbols.
                if let (Some(cut), Some(page)) = (&mut keyboard.cut, button.target()) {
                    cut.page = page;
                }
                return Ok(());
            }
        };
        let Some(Keyboard { control, cut, entry, .. }) = self.close_keyboard(io) else { return Ok(()) };
        let outcome = match control.kind() {
            _ if !is_accepted => Ok(()),
            NUMBER => self.give_number(io, &control, &entry),
            CLOCK => self.give_time(io, &entry),
            TEXT => self.give_text(io, &control, &entry),
            _ => {
                self.give_part(io, &control, Part(control.byte(0x13)), key.into());
                Ok(())
            }
        };
        let target = button.target().or(control.target().filter(|_| is_accepted && cut.is_some()));
        outcome.and(target.map_or(Ok(()), |page| self.show_page(io, page)))
    }

    /// A number outside the limits is dropped, as if it had been cancelled.
    fn give_number(&mut self, io: &mut Io<'_>, control: &Control, entry: &Entry) -> Outcome {
        let decimals = control.byte(0x15);
        let limit = |offset| i64::from(control.long(offset).cast_signed());
        let is_allowed =
            |value: &i64| control.byte(0x31) != 0xFF || (limit(0x32)..=limit(0x36)).contains(value);
        let Some(value) = entry.number(decimals).filter(is_allowed) else { return Ok(()) };
        let address = control.address(0x11);
        match control.byte(0x13) {
            2 => self.give_part(io, control, Part::HIGH, value as i32),
            3 => self.give_part(io, control, Part::LOW, value as i32),
            5 => {
                let real = value as f64 / (0..decimals).fold(1.0, |unit, _| 10.0 * unit);
                self.give(io, control, address, &(real as f32).to_be_bytes());
            }
            _ => self.give(io, control, address, &value.to_be_bytes()[8 - control.number_bytes()..]),
        }
        Ok(())
    }

    /// Takes two digits each of year, month, day, hour, minute and second. The century may come first.
    fn give_time(&mut self, io: &mut Io<'_>, entry: &Entry) -> Outcome {
        let Some(digits) = entry.bytes.last_chunk::<12>().filter(|_| entry.bytes.len() != 13) else {
            return Ok(());
        };
        let fields: [u8; 6] =
            core::array::from_fn(|at| 10 * (digits[2 * at] - b'0') + digits[2 * at + 1] - b'0');
        match self.clock.set(io, &fields) {
            // A person's slip is no fault of the host's.
            Err(Fault::BadValue(_)) => Ok(()),
            outcome => outcome,
        }
    }

    fn give_text(&mut self, io: &mut Io<'_>, control: &Control, entry: &Entry) -> Outcome {
        let length = entry.bytes.len();
        let mut bytes = [0; entry::MOST + 2];
        bytes[..length].copy_from_slice(&entry.bytes);
        bytes[length..length + 2].fill(0xFF);
        if let Some(address) = status_address(control) {
            self.variables.write(io, address, &[0x5A, length as u8]);
        }
        self.give(io, control, control.address(0x11), &bytes[..(length + 2).next_multiple_of(2)]);
        Ok(())
    }
}
