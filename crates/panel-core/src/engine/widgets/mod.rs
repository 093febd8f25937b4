//! Buttons, edit boxes, bars, sliders and checkboxes.
//!
//! What they are is in storage, and their values are in the board's RAM. Only what is on the screen
//! now is kept here.

mod keyboard;
mod layers;
mod line;
mod look;
mod record;
mod touch;

use super::{Engine, Outcome};
use crate::built;
use crate::op::{WidgetClass, WidgetOp, WidgetReading, WidgetValue};
use crate::raster::Canvas;
use crate::{Event, Fault, Widget};
use keyboard::Keyboard;
use layers::Popups;
use line::Line;
use record::Entry;
use touch::Held;

pub(super) struct Widgets {
    page: u16,
    popups: Popups,
    held: Held,
    keyboard: Option<Keyboard>,
}

impl Widgets {
    pub(super) const fn new() -> Self {
        Self { page: 0, popups: Popups::NONE, held: Held::Nothing, keyboard: None }
    }

    /// Draws the keyboard, if one is open.
    pub(super) fn overlay(&self, canvas: &mut Canvas<'_>) {
        if let Some(keyboard) = &self.keyboard {
            keyboard.draw(canvas);
        }
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn widget(&mut self, op: WidgetOp<'_>) -> Outcome {
        built::require(built::WIDGETS)?;
        let (WidgetOp::Read(id)
        | WidgetOp::ReadPercent(id)
        | WidgetOp::Set(id, _)
        | WidgetOp::Replace(id, _)
        | WidgetOp::Append(id, _)) = op;
        let entry = self.find_widget(id)?.ok_or(Fault::NoWidget(id))?;
        match op {
            WidgetOp::Read(_) if id.class == WidgetClass::Edit => self.read_edit_box(&entry),
            WidgetOp::Read(_) => {
                let value = WidgetValue::Number(self.widget_number(&entry)?);
                self.answer(Event::Widget(WidgetReading { id, value }))
            }
            WidgetOp::ReadPercent(_) => {
                let percent = look::share(&entry.widget, self.widget_number(&entry)?, 100);
                self.answer(Event::Widget(WidgetReading { id, value: WidgetValue::Percent(percent as u8) }))
            }
            WidgetOp::Set(_, number) => self.write_widget_number(&entry, number),
            WidgetOp::Replace(_, text) => self.extend_edit_box(&entry, Line::EMPTY, text),
            WidgetOp::Append(_, text) => {
                let line = self.widget_text(&entry)?;
                self.extend_edit_box(&entry, line, text)
            }
        }
    }

    /// Draws the widgets of the page that has just been shown, over which no popup is left.
    pub(super) fn widgets_on_page(&mut self) -> Outcome {
        if !built::WIDGETS {
            return Ok(());
        }
        let page = self.state.backdrop.page;
        self.state.widgets.popups = Popups::NONE;
        // A host that shows the same page again does not interrupt the finger or the keyboard.
        let mut outcome = Ok(());
        if core::mem::replace(&mut self.state.widgets.page, page) != page {
            outcome = self.abandon_touch().and(self.close_keyboard());
        }
        outcome.and(self.draw_layer(0))
    }

    fn write_widget_number(&mut self, entry: &Entry, number: i32) -> Outcome {
        let Widget { min, max, .. } = entry.widget;
        match entry.widget.id().class {
            _ if (min..=max).contains(&number) => self.set_widget_number(entry, number),
            WidgetClass::Progress | WidgetClass::Slider => self
                .set_widget_number(entry, number.clamp(min, max))
                .and(Err(Fault::Unsupported("the value is out of the widget's range; took the nearest end"))),
            _ => Err(Fault::OutOfRange("value", number as u32)),
        }
    }

    fn extend_edit_box(&mut self, entry: &Entry, mut line: Line, text: &[u8]) -> Outcome {
        let fits = line.extend(text);
        self.set_widget_text(entry, line)?;
        if fits {
            Ok(())
        } else {
            Err(Fault::Unsupported("an edit box holds 12 characters; dropped the rest"))
        }
    }

    fn read_edit_box(&mut self, entry: &Entry) -> Outcome {
        let line = self.widget_text(entry)?;
        let (value, outcome) = match entry.widget.decimals {
            Some(decimals) if !entry.widget.kind.is_secret() => line.decimal(decimals),
            _ => (WidgetValue::Text(line.bytes()), Ok(())),
        };
        self.emit(Event::Widget(WidgetReading { id: entry.widget.id(), value }));
        outcome
    }
}
