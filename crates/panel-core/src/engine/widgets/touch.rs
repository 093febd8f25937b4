//! What a finger does to widgets.

use super::keyboard::{Keyboard, Verdict};
use super::layers::Layer;
use super::look;
use super::record::Entry;
use crate::built;
use crate::engine::{Engine, Outcome};
use crate::op::{WidgetClass, WidgetId};
use crate::{Area, Event, Fault, Point, Widget, WidgetKind};

/// The code of a character button that takes the last character back.
const BACKSPACE: u16 = 0x08;

/// What the finger is on.
#[derive(Clone, Copy)]
pub(super) enum Held {
    Nothing,
    /// The button with this index.
    Button(u16),
    /// A button with this code, whose page has gone. Its release is still reported.
    Abandoned(u16),
    /// The bar or slider with this index, and how far right of its place it is shown.
    Bar(u16, i32),
    Keyboard,
}

impl Engine<'_> {
    /// Returns whether a widget takes the touch. Buttons do so only if `buttons` is set.
    pub(in crate::engine) fn widget_press(&mut self, at: Point, buttons: bool) -> Result<bool, Fault> {
        if !built::WIDGETS {
            return Ok(false);
        }
        if self.state.widgets.keyboard.is_some() {
            self.state.widgets.held = Held::Keyboard;
            return self.light_key(at).and(Ok(true));
        }
        let layer = self.widget_layer_at(at)?;
        let is_hit = |widget: &Widget| {
            widget.area.moved(layer.offset).contains(at)
                && !matches!(widget.kind, WidgetKind::Plain | WidgetKind::Password)
                && (buttons || widget.id().class != WidgetClass::Button)
        };
        let Some(entry) = self.topmost_widget(layer.page, &is_hit)? else { return Ok(false) };
        // The touch is taken even if its look cannot be drawn, so that the release follows.
        let outcome = self.press_widget(&entry, layer, at);
        self.report(outcome);
        Ok(true)
    }

    pub(in crate::engine) fn widget_move(&mut self, at: Point) -> Outcome {
        built::require(built::WIDGETS)?;
        match self.state.widgets.held {
            Held::Bar(index, shift) => {
                let entry = self.widget_entry(index)?;
                self.set_widget_number(&entry, look::number_at(&entry.widget, at.x.saturating_sub(shift)))
            }
            Held::Keyboard => self.light_key(at),
            Held::Nothing | Held::Button(_) | Held::Abandoned(_) => Ok(()),
        }
    }

    pub(in crate::engine) fn widget_release(&mut self, at: Point) -> Outcome {
        built::require(built::WIDGETS)?;
        let moved = self.widget_move(at);
        moved.and(match core::mem::replace(&mut self.state.widgets.held, Held::Nothing) {
            Held::Button(index) => self.release_button(index),
            Held::Abandoned(code) => self.answer(Event::Area { code, pressed: false }),
            Held::Keyboard => self.strike_key(),
            Held::Nothing | Held::Bar(..) => Ok(()),
        })
    }

    /// Lets go of what the finger is on, because its page has gone.
    pub(super) fn abandon_touch(&mut self) -> Outcome {
        match self.state.widgets.held {
            Held::Button(index) => {
                let entry = self.widget_entry(index)?;
                self.state.widgets.held = Held::Abandoned(entry.widget.code);
                return self.set_widget_number(&entry, 0);
            }
            Held::Bar(..) | Held::Keyboard => self.state.widgets.held = Held::Nothing,
            Held::Nothing | Held::Abandoned(_) => {}
        }
        Ok(())
    }

    fn press_widget(&mut self, entry: &Entry, layer: Layer, at: Point) -> Outcome {
        let Widget { kind, code, area, .. } = entry.widget;
        self.state.widgets.held = Held::Nothing;
        match kind {
            WidgetKind::Switch | WidgetKind::Popup | WidgetKind::Character => {
                self.state.widgets.held = Held::Button(entry.index);
                self.emit(Event::Area { code, pressed: true });
                let shown = self.set_widget_number(entry, 1);
                if kind == WidgetKind::Character {
                    shown.and(self.type_character(&entry.widget))
                } else {
                    shown
                }
            }
            WidgetKind::Latch | WidgetKind::Checkbox => {
                let pressed = self.widget_number(entry)? == 0;
                if kind == WidgetKind::Latch {
                    self.emit(Event::Area { code, pressed });
                }
                self.set_widget_number(entry, pressed.into())
            }
            WidgetKind::Progress | WidgetKind::Slider => {
                self.state.widgets.held = Held::Bar(entry.index, layer.offset.x);
                self.widget_move(at)
            }
            WidgetKind::Number | WidgetKind::Letters | WidgetKind::LettersPassword => {
                self.open_keyboard(entry, area.moved(layer.offset))
            }
            WidgetKind::Plain | WidgetKind::Password => Ok(()),
        }
    }

    fn release_button(&mut self, index: u16) -> Outcome {
        let entry = self.widget_entry(index)?;
        self.emit(Event::Area { code: entry.widget.code, pressed: false });
        let shown = self.set_widget_number(&entry, 0);
        shown.and(match entry.widget.target_picture {
            Some(picture) if entry.widget.kind == WidgetKind::Popup => self.open_popup(&entry, picture),
            Some(picture) => self.show_page(picture),
            None => Ok(()),
        })
    }

    /// Types into the edit box of the button's own picture or, from a popup, of the page beneath.
    fn type_character(&mut self, button: &Widget) -> Outcome {
        for page in [button.page, self.state.backdrop.page] {
            let id = WidgetId { page, class: WidgetClass::Edit, number: button.edit };
            let Some(edit) = self.find_widget(id)? else { continue };
            let mut line = self.widget_text(&edit)?;
            match button.code {
                BACKSPACE => line.pop(),
                code => _ = line.extend(&[code as u8]),
            }
            return self.set_widget_text(&edit, line);
        }
        Err(Fault::Unsupported(
            "a character button's edit box is not on this page; correct its edit in panel.toml",
        ))
    }

    fn open_keyboard(&mut self, edit: &Entry, area: Area) -> Outcome {
        // An overlay needs the pixels beneath it, and a keyboard that nobody sees would block all touches.
        self.surface.memory().ok_or(Fault::NeedsFramebuffer)?;
        let keyboard = Keyboard::new(edit, self.widget_text(edit)?, area, self.state.screen);
        self.state.widgets.keyboard = Some(keyboard);
        self.refresh_overlay(keyboard.area())
    }

    pub(super) fn close_keyboard(&mut self) -> Outcome {
        let Some(keyboard) = self.state.widgets.keyboard.take() else { return Ok(()) };
        self.refresh_overlay(keyboard.area())
    }

    fn light_key(&mut self, at: Point) -> Outcome {
        let Some(keyboard) = self.state.widgets.keyboard.as_mut() else {
            return Ok(());
        };
        let key = keyboard.key_at(at);
        let area = keyboard.area();
        if core::mem::replace(&mut keyboard.lit, key) == key { Ok(()) } else { self.refresh_overlay(area) }
    }

    fn strike_key(&mut self) -> Outcome {
        let Some(keyboard) = self.state.widgets.keyboard.as_mut() else {
            return Ok(());
        };
        let Some(key) = keyboard.lit.take() else { return Ok(()) };
        let edit = keyboard.edit;
        let area = keyboard.area();
        match keyboard.strike(key) {
            Verdict::KeepTyping => self.refresh_overlay(area),
            Verdict::Cancel => self.close_keyboard(),
            Verdict::Accept(line) => {
                self.close_keyboard()?;
                let edit = self.widget_entry(edit)?;
                self.set_widget_text(&edit, line)
            }
        }
    }
}
