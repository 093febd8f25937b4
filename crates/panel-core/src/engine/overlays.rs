//! The cursor and the clock: what shows above the picture without changing it.

use crate::built;
use heapless::Vec;

use super::{Engine, Outcome, State, canvas};
use crate::op::{Cursor, DateTime, Text};
use crate::raster::{Canvas, Paint};
use crate::{Area, Color, Fault, Instant};

/// However fast it blinks afterward, a new cursor shows for this long.
const FIRST_BLINK_MILLIS: u16 = 500;

struct Clock {
    /// Its string is the pattern.
    style: Text<'static>,
    colors: (Color, Option<Color>),
    shown: Vec<u8, 32>,
}

pub(super) struct Overlays {
    cursor: Option<Cursor>,
    cursor_hidden: bool,
    pub(super) blinks: Option<Instant>,
    clock: Option<Clock>,
}

impl Overlays {
    pub(super) const fn new() -> Self {
        Self { cursor: None, cursor_hidden: false, blinks: None, clock: None }
    }

    pub(super) fn has_clock(&self) -> bool {
        self.clock.is_some()
    }

    fn clock_area(&self) -> Area {
        self.clock.as_ref().map_or(Area::EMPTY, |clock| clock.style.saying(&clock.shown).line())
    }
}

impl State {
    /// Draws every overlay, from the lowest up.
    pub(super) fn overlay(&self, canvas: &mut Canvas<'_>) {
        if let Some(Clock { style, colors, shown }) = self.overlays.clock.as_ref().filter(|_| built::CLOCK) {
            canvas.label(&style.saying(shown), colors.0, colors.1);
        }
        if let Some(cursor) = self.overlays.cursor.filter(|_| built::CURSOR && !self.overlays.cursor_hidden) {
            canvas.fill(cursor.area, Paint::xor(Color::WHITE));
        }
        if built::DEFINITIONS {
            self.sprite.overlay(canvas);
        }
        if built::WIDGETS {
            self.widgets.overlay(canvas);
        }
        if built::TOUCH {
            self.modal.overlay(canvas, self.screen);
        }
    }
}

impl Engine<'_> {
    /// Shows that an overlay has appeared, changed or gone in `area`.
    pub(super) fn refresh_overlay(&mut self, area: Area) -> Outcome {
        if let Some(frame) = self.surface.memory() {
            frame.damage.add(area.intersection(self.state.screen));
            return Ok(());
        }
        // With no framebuffer, the page is all that is known of what was beneath.
        self.restore(area)?;
        let mut canvas = canvas(self.surface, area);
        self.state.overlay(&mut canvas);
        canvas.finish()
    }

    pub(super) fn show_cursor(&mut self, cursor: Option<Cursor>) -> Outcome {
        built::require(built::CURSOR)?;
        if cursor.is_some() && self.surface.memory().is_none() {
            return Err(Fault::NeedsFramebuffer);
        }
        let old = core::mem::replace(&mut self.state.overlays.cursor, cursor);
        let blink = cursor.and_then(|cursor| cursor.blink_millis);
        self.state.overlays.cursor_hidden = false;
        self.state.overlays.blinks =
            blink.and_then(|millis| self.after(millis.max(FIRST_BLINK_MILLIS).into()));
        old.into_iter().chain(cursor).try_for_each(|cursor| self.refresh_overlay(cursor.area))
    }

    pub(super) fn blink(&mut self) -> Outcome {
        let Overlays { cursor, blinks, .. } = self.state.overlays;
        self.state.overlays.blinks =
            cursor.and_then(|cursor| self.again(blinks, cursor.blink_millis?.into()));
        self.state.overlays.cursor_hidden ^= true;
        cursor.map_or(Ok(()), |cursor| self.refresh_overlay(cursor.area))
    }

    pub(super) fn show_clock(&mut self, style: Option<Text<'static>>) -> Outcome {
        built::require(built::CLOCK)?;
        let color = |ink| self.state.palette.paint(ink?).color();
        let clock = style.map(|style| Clock {
            style,
            colors: (color(style.foreground).unwrap_or_default(), color(style.background)),
            shown: Vec::new(),
        });
        let old = self.state.overlays.clock_area();
        self.state.overlays.clock = clock;
        self.refresh_overlay(old).and(self.watch_calendar())
    }

    pub(super) fn update_clock(&mut self) -> Outcome {
        if !built::CLOCK {
            return Ok(());
        }
        let Some(pattern) = self.state.overlays.clock.as_ref().map(|clock| clock.style.bytes) else {
            return Ok(());
        };
        let (time, weekday) = self.date_time();
        let text = spell(pattern, time, weekday);
        match &mut self.state.overlays.clock {
            Some(clock) if clock.shown != text => clock.shown = text,
            _ => return Ok(()),
        }
        self.refresh_overlay(self.state.overlays.clock_area())
    }
}

/// The time in the form that [`TimeOp::Clock`](crate::op::TimeOp::Clock) describes, cut off if it is too long.
fn spell(mut pattern: &[u8], time: DateTime, weekday: u8) -> Vec<u8, 32> {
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
