//! A made-up sign that takes lines of text, such as `say 8 20 OPEN`. It needs neither `std` nor a heap.

use core::mem;

use panel_core::dialect::{Dialect, Profile, Value};
use panel_core::op::{Figure, Font, Ink, Shape, Text, Turn};
use panel_core::{Buzzer, Color, Config, Fault, Instant, Io, Note, Point, Protocol, Size, Touch};

pub(crate) const SIGN: Dialect = Dialect::without_table("sign", PROFILE);
const PROFILE: Profile =
    Profile::DEFAULT.with_size(Size::new(128, 64)).with_colors(Color::WHITE, Color::BLACK);

type Command = fn(&mut Sign, &mut Io<'_>, &str) -> Result<(), Fault>;
const COMMANDS: [(&str, Command); 3] = [("say", Sign::say), ("line", Sign::line), ("beep", Sign::beep)];

#[derive(Default)]
pub(crate) struct Sign {
    size: Size,
    line: [u8; 32],
    /// Where the line began among the host's bytes, and how many have come since.
    start: u64,
    length: usize,
    buzzer: Buzzer,
}

impl Protocol for Sign {
    fn power_on(&mut self, io: &mut Io<'_>, config: &Config) {
        *self = Self { size: config.size.unwrap_or(PROFILE.size), ..Self::default() };
        self.restart(io);
    }

    fn restart(&mut self, io: &mut Io<'_>) {
        self.buzzer.switch(io, false);
        io.set_baud(PROFILE.baud);
        let started = io.start_screen(self.size, Turn::NONE);
        io.report(started);
    }

    fn receive(&mut self, io: &mut Io<'_>, bytes: &[u8]) -> usize {
        for (index, &byte) in bytes.iter().enumerate() {
            if let Some(slot) = self.line.get_mut(self.length) {
                *slot = byte;
            }
            self.length += 1;
            if byte == b'\n' {
                self.run_line(io);
                return index + 1;
            }
        }
        bytes.len()
    }

    fn end_of_input(&mut self, io: &mut Io<'_>) {
        if self.length > 0 {
            io.reject(self.start, Fault::Unfinished(self.length as u32));
            self.start += mem::take(&mut self.length) as u64;
        }
    }

    fn tick(&mut self, io: &mut Io<'_>) {
        self.buzzer.tick(io);
    }

    fn deadline(&self) -> Option<Instant> {
        self.buzzer.deadline()
    }

    fn touch(&mut self, io: &mut Io<'_>, touch: Touch) {
        if let Touch::Press(_) = touch {
            io.reply(b"tap\n");
        }
    }
}

impl Sign {
    fn run_line(&mut self, io: &mut Io<'_>) {
        let bytes = self.line;
        let length = mem::take(&mut self.length);
        let span = self.start..self.start + length as u64;
        self.start = span.end;
        let Some(Ok(line)) = bytes.get(..length - 1).map(str::from_utf8) else {
            return io.reject(span.start, Fault::Noise(length as u32));
        };
        let (word, arguments) = line.split_once(' ').unwrap_or((line, ""));
        let command = COMMANDS.iter().find(|(name, _)| *name == word);
        io.begin_frame(span, None, command.map(|(name, _)| *name), line.as_bytes());
        let outcome =
            command.map_or(Err(Fault::BadValue("no such command")), |(_, run)| run(self, io, arguments));
        if outcome.is_ok() {
            io.note(Note::Understood);
            io.reply(b"ok\n");
        }
        io.report(outcome);
        io.end_frame();
    }

    fn say(&mut self, io: &mut Io<'_>, mut arguments: &str) -> Result<(), Fault> {
        let text =
            Text::new(point(io, "at", &mut arguments)?, Font::of_height(16)).saying(arguments.as_bytes());
        io.field("string", Value::Text(text.characters()));
        io.text(&text)
    }

    fn line(&mut self, io: &mut Io<'_>, mut arguments: &str) -> Result<(), Fault> {
        let line = Shape::Line(point(io, "from", &mut arguments)?, point(io, "to", &mut arguments)?);
        io.figure(Figure::solid(line, Ink::Foreground))
    }

    fn beep(&mut self, io: &mut Io<'_>, _: &str) -> Result<(), Fault> {
        self.buzzer.beep(io, 100, 2);
        Ok(())
    }
}

/// Takes two numbers from the front of `arguments`, and tells tools of them.
fn point(io: &mut Io<'_>, name: &'static str, arguments: &mut &str) -> Result<Point, Fault> {
    let mut words = arguments.splitn(3, ' ');
    let mut number = || words.next().and_then(|word| word.parse::<u16>().ok()).ok_or(Fault::TooShort);
    let point = Point::new(number()?.into(), number()?.into());
    *arguments = words.next().unwrap_or_default();
    io.field(name, Value::Point(point));
    Ok(point)
}
