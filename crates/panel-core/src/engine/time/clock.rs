//! The clock, which shows above the picture without changing it.

use heapless::Vec;

use crate::op::{DateTime, Text};
use crate::raster::Canvas;
use crate::{Area, Calendar, Color, Io, Outcome};

pub(crate) struct Clock {
    /// Its string is the pattern. With `None` the clock is hidden.
    style: Option<Text<'static>>,
    colors: (Color, Option<Color>),
    shown: Vec<u8, 32>,
}

impl Clock {
    pub(super) const fn new() -> Self {
        Self { style: None, colors: (Color::BLACK, None), shown: Vec::new() }
    }

    pub(super) fn is_shown(&self) -> bool {
        self.style.is_some()
    }

    /// It stays empty until [`Self::update`].
    pub(crate) fn show(&mut self, io: &mut Io<'_>, style: Option<Text<'static>>) -> Outcome {
        let old = self.area();
        self.style = style;
        self.shown.clear();
        if let Some(style) = &style {
            self.colors = io.state.palette.text_colors(style);
        }
        io.refresh_overlay(old)
    }

    pub(super) fn update(&mut self, io: &mut Io<'_>, calendar: &Calendar) -> Outcome {
        let Some(style) = &self.style else { return Ok(()) };
        let (time, weekday) = calendar.read(io);
        let text = format(style.bytes, time, weekday);
        if text == self.shown {
            return Ok(());
        }
        self.shown = text;
        io.refresh_overlay(self.area())
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas<'_>) {
        if let Some(style) = &self.style {
            canvas.label(&style.saying(&self.shown), self.colors.0, self.colors.1);
        }
    }

    fn area(&self) -> Area {
        self.style.as_ref().map_or(Area::EMPTY, |style| style.saying(&self.shown).line())
    }
}

/// The time in the form that [`TimeOp::Clock`](crate::op::TimeOp::Clock) describes, cut off if it is too long.
fn format(mut pattern: &[u8], time: DateTime, weekday: u8) -> Vec<u8, 32> {
    const ENGLISH: &[u8] = b"SUNMONTUEWEDTHUFRISAT";
    // 日一二三四五六
    const CHINESE: &[u8] = b"\xC8\xD5\xD2\xBB\xB6\xFE\xC8\xFD\xCB\xC4\xCE\xE5\xC1\xF9";
    let numbers = [time.year, time.month, time.day, time.hour, time.minute, time.second];
    let mut text = Vec::new();
    while let Some(&byte) = pattern.split_off_first() {
        let code = if byte == b'%' { pattern.split_off_first() } else { None };
        let number = b"ymdHMS".iter().position(|letter| Some(letter) == code).map(|index| numbers[index]);
        let _ = match (code, number) {
            (_, Some(number)) => text.extend_from_slice(&[b'0' + number / 10, b'0' + number % 10]),
            (Some(b'a'), _) => text.extend_from_slice(&ENGLISH[3 * usize::from(weekday)..][..3]),
            (Some(b'w'), _) => text.extend_from_slice(&CHINESE[2 * usize::from(weekday)..][..2]),
            _ => text.extend_from_slice(&[byte]),
        };
    }
    text
}
