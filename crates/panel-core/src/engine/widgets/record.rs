//! Finds widgets in storage, and keeps their values in RAM.

use core::ops::Range;

use super::line::Line;
use crate::engine::{Engine, Outcome};
use crate::op::WidgetId;
use crate::{Fault, Key, StorageError, Widget};

/// A widget, and its place in the record, which is also that of its value in RAM.
pub(super) struct Entry {
    pub(super) index: u16,
    pub(super) widget: Widget,
}

/// What a widget holds: a text, or a number in the first four bytes.
type Value = [u8; Widget::MAX_TEXT];

const DAMAGED: Fault = Fault::Unreadable(Key::Widgets, StorageError::Damaged);

const fn unreadable(error: StorageError) -> Fault {
    Fault::Unreadable(Key::Widgets, error)
}

impl Engine<'_> {
    pub(super) fn widget_entry(&mut self, index: u16) -> Result<Entry, Fault> {
        let offset = Widget::HEADER.len() + usize::from(index) * Widget::LENGTH;
        let mut bytes = [0; Widget::LENGTH];
        self.storage.read(Key::Widgets, offset as u32, &mut bytes).map_err(unreadable)?;
        Ok(Entry { index, widget: Widget::from_bytes(&bytes).ok_or(DAMAGED)? })
    }

    /// The indices of a page's widgets, from the lowest on the screen to the topmost.
    pub(super) fn widgets_of(&mut self, page: u16) -> Result<Range<u16>, Fault> {
        let count = self.widget_count()?;
        Ok(self.widgets_before(page.into(), count)?..self.widgets_before(u32::from(page) + 1, count)?)
    }

    pub(super) fn find_widget(&mut self, id: WidgetId) -> Result<Option<Entry>, Fault> {
        self.topmost_widget(id.page, &|widget| widget.id() == id)
    }

    pub(super) fn topmost_widget(
        &mut self,
        page: u16,
        wanted: &dyn Fn(&Widget) -> bool,
    ) -> Result<Option<Entry>, Fault> {
        for index in self.widgets_of(page)?.rev() {
            let entry = self.widget_entry(index)?;
            if wanted(&entry.widget) {
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    fn widget_count(&mut self) -> Result<u16, Fault> {
        if !self.profile().widgets {
            return Ok(0);
        }
        let length = match self.storage.length(Key::Widgets) {
            Err(StorageError::Missing) => return Ok(0),
            length => length.map_err(unreadable)? as usize,
        };
        let mut header: [u8; Widget::HEADER.len()] = Default::default();
        self.storage.read(Key::Widgets, 0, &mut header).map_err(unreadable)?;
        let count = length.saturating_sub(header.len()) / Widget::LENGTH;
        if header == Widget::HEADER && count <= Widget::MAX_COUNT { Ok(count as u16) } else { Err(DAMAGED) }
    }

    /// How many of the `count` widgets are on pages below `page`.
    fn widgets_before(&mut self, page: u32, count: u16) -> Result<u16, Fault> {
        let (mut low, mut high) = (0, count);
        while low < high {
            let middle = low.midpoint(high);
            if u32::from(self.widget_entry(middle)?.widget.page) < page {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        Ok(low)
    }

    pub(super) fn widget_number(&mut self, entry: &Entry) -> Result<i32, Fault> {
        let number = match self.widget_value(entry)? {
            Some([a, b, c, d, ..]) => i32::from_le_bytes([a, b, c, d]),
            None => entry.widget.value,
        };
        Ok(number.clamp(entry.widget.min, entry.widget.max))
    }

    pub(super) fn widget_text(&mut self, entry: &Entry) -> Result<Line, Fault> {
        Ok(Line(self.widget_value(entry)?.unwrap_or(entry.widget.text)))
    }

    pub(super) fn set_widget_number(&mut self, entry: &Entry, number: i32) -> Outcome {
        self.set_widget_value(entry, &number.to_le_bytes())
    }

    pub(super) fn set_widget_text(&mut self, entry: &Entry, line: Line) -> Outcome {
        self.set_widget_value(entry, &line.0)
    }

    /// The value, once it has been set.
    fn widget_value(&mut self, entry: &Entry) -> Result<Option<Value>, Fault> {
        let slot = self.widget_slot(entry)?;
        Ok(slot.strip_prefix(&owner(&entry.widget)).and_then(<[u8]>::first_chunk).copied())
    }

    fn set_widget_value(&mut self, entry: &Entry, value: &[u8]) -> Outcome {
        let slot = self.widget_slot(entry)?;
        let owner = owner(&entry.widget);
        slot[..OWNER].copy_from_slice(&owner);
        slot[OWNER..][..value.len()].copy_from_slice(value);
        self.redraw_widget(entry)
    }

    fn widget_slot(&mut self, entry: &Entry) -> Result<&mut [u8], Fault> {
        self.ram(u32::from(entry.index) * Widget::RAM as u32, Widget::RAM)
    }
}

const OWNER: usize = Widget::RAM - Widget::MAX_TEXT;

/// What comes before a value in RAM. It is never all zeros, and keeps a widget from inheriting
/// another's value when the record is edited while the panel runs.
fn owner(widget: &Widget) -> [u8; OWNER] {
    let [a, b] = widget.page.to_le_bytes();
    let [c, d] = widget.number.to_le_bytes();
    [1 + widget.kind as u8, a, b, c, d]
}
