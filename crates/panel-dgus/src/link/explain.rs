//! Tells tools what a frame says: its fields, the name of a system variable, and the widget that shows an address.

use core::fmt::Write;

use heapless::String;
use panel_core::dialect::Value;
use panel_core::op::{Font, Text};
use panel_core::{Io, Note, Point};

use crate::Dgus;
use crate::files::{DisplayFile, Family, Record, Widget};

/// The first address of each system variable, its words, and its name.
const SYSTEM: [(u32, u32, &str); 30] = [
    (0x0000, 4, "chip id"),
    (0x0004, 2, "reset"),
    (0x0006, 2, "install code"),
    (0x0008, 4, "NOR flash"),
    (0x000C, 2, "line rate"),
    (0x000F, 1, "version"),
    (0x0010, 4, "clock"),
    (0x0014, 1, "current page"),
    (0x0015, 1, "busy"),
    (0x0016, 4, "touch state"),
    (0x0031, 1, "present brightness"),
    (0x007A, 2, "resolution"),
    (0x0080, 2, "configuration"),
    (0x0082, 2, "brightness"),
    (0x0084, 2, "switch page"),
    (0x009C, 4, "set clock"),
    (0x00A0, 2, "sound"),
    (0x00A6, 4, "JPEG"),
    (0x00AA, 6, "asset flash"),
    (0x00B0, 4, "touch control"),
    (0x00B4, 32, "touch control record"),
    (0x00D4, 4, "simulated touch"),
    (0x00DE, 2, "background library"),
    (0x00E8, 2, "overlay page"),
    (0x00FC, 2, "stop"),
    (0x0300, 16, "curve state"),
    (0x0310, 112, "curve samples"),
    (0x0380, 16, "curve sampling"),
    (0x0F00, 2, "upload"),
    (0x0000, 0x1000, "reserved"),
];

/// The same for DGUS I's registers.
const REGISTERS: [(u32, u32, &str); 15] = [
    (0x00, 1, "version"),
    (0x01, 1, "brightness"),
    (0x02, 1, "beep"),
    (0x03, 2, "page"),
    (0x05, 6, "touch state"),
    (0x0B, 1, "touch controls"),
    (0x0C, 4, "running time"),
    (0x10, 13, "configuration"),
    (0x1F, 1, "set clock"),
    (0x20, 7, "clock"),
    (0x40, 10, "library"),
    (0x4A, 5, "timers"),
    (0x4F, 1, "simulated key"),
    (0xEB, 1, "clear curves"),
    (0xEE, 2, "reset"),
];

fn say(io: &mut Io<'_>, field: &'static str, words: &str) {
    let text = Text::new(Point::zero(), Font::of_height(16)).saying(words.as_bytes());
    io.field(field, Value::Text(text.characters()));
}

fn name(io: &mut Io<'_>, names: &[(u32, u32, &str)], place: u32) {
    if let Some((.., name)) = names.iter().find(|&&(first, count, _)| (first..first + count).contains(&place))
    {
        say(io, "name", name);
    }
}

impl Dgus {
    pub(super) fn explain(&self, io: &mut Io<'_>, body: &[u8]) {
        let is_first_generation = self.setup.family == Family::One;
        // How a host of the other generation switches page.
        let is_foreign = match body {
            [0x80, 0x03, _, _] => !is_first_generation,
            [0x82, 0x00, 0x84, 0x5A, 0x01, _, _] => is_first_generation,
            _ => false,
        };
        if is_foreign {
            io.note(Note::Unusual);
        }
        if body == if is_first_generation { &[0x81, 0x00, 1][..] } else { &[0x83, 0x00, 0x0F, 1] } {
            io.note(Note::Handshake);
        }
        let rest = match *body {
            [0x80 | 0x81, register, ref rest @ ..] if is_first_generation => {
                io.field("register", Value::Code(register));
                name(io, &REGISTERS, register.into());
                rest
            }
            [0x80 | 0x81, page, register, ref rest @ ..] => {
                io.field("page", Value::Number(page.into()));
                io.field("register", Value::Code(register));
                rest
            }
            [0x84, channels, ref rest @ ..] => {
                io.field("channels", Value::Code(channels));
                rest
            }
            [opcode @ (0x82 | 0x83 | 0x86 | 0x87), _, _, ref rest @ ..] => {
                io.field("address", Value::Address(body.word(1)));
                let address = body.address(1) << u8::from(opcode >= 0x86);
                if !is_first_generation {
                    name(io, &SYSTEM, address);
                }
                self.name_widget(io, address);
                rest
            }
            _ => return,
        };
        match (body[0], rest) {
            (0x81 | 0x83 | 0x87, [count, ..]) => io.field("count", Value::Number((*count).into())),
            _ => io.field("data", Value::Bytes(rest)),
        }
    }

    /// Names a widget that shows or is described at `address`: one of the page on show, or else the first.
    fn name_widget(&self, io: &mut Io<'_>, address: u32) {
        let file = DisplayFile::open(io.storage(), &self.setup);
        let mut found: Option<(&str, u16, Widget)> = None;
        for page in [self.screen.page()].into_iter().chain(file.pages()) {
            file.visit(io.storage(), page, |_, widget| {
                let roles =
                    [("shown by", widget.variable()), ("describes", widget.description(self.setup.family))];
                let role = roles
                    .into_iter()
                    .find(|(_, words)| words.as_ref().is_some_and(|it| it.contains(&address)));
                found = found.or(role.map(|(role, _)| (role, page, widget)));
            });
            if let Some((role, page, widget)) = found {
                let mut words = String::<64>::new();
                let Point { x, y } = widget.position().unwrap_or_default();
                // The longest takes 43 bytes.
                _ = write!(words, "{} at ({x},{y}) on page {page}", widget.name());
                return say(io, role, &words);
            }
        }
    }
}
