//! Buttons. The module knows nothing of them: the host draws each look and finds the one touched.

use super::{Name, styled_label};
use crate::encoder::{Encoder, text_width};
use crate::geometry::Rect;
use crate::model::ButtonAction;
use crate::patch::{Patch, outside_rounded_box};
use crate::theme::{BACKDROP, BRIGHT, CARD, Color, GRID, LABEL, MUTED, Style, TRACK};

const RADIUS: f32 = 8.0;
/// Half the length, and half the thickness, of a stroke of + or -.
const STROKE: (f32, f32) = (11.0, 2.0);

/// What is on a button.
#[derive(Clone, Copy)]
pub(crate) enum Face {
    Label(Name),
    /// A label with no key under it until it is chosen.
    Tab(Name),
    Minus,
    Plus,
    /// A ring around something that is already drawn.
    Border,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ButtonState {
    Plain,
    Chosen,
    Pressed,
}

pub(crate) struct Button {
    pub(crate) area: Rect,
    pub(crate) action: ButtonAction,
    face: Face,
    color: Color,
    key: Patch,
    shown: Option<ButtonState>,
}

impl Button {
    /// A button on a card. It is drawn by its first `show`.
    pub(crate) fn new(area: Rect, face: Face, color: Color, action: ButtonAction) -> Self {
        Self { area, action, face, color, key: Patch::new(area, CARD), shown: None }
    }

    pub(crate) fn show(&mut self, out: &mut Encoder, state: ButtonState) {
        if self.shown.replace(state) == Some(state) {
            return;
        }
        let (edge, background, ink) = match (state, self.face) {
            (ButtonState::Plain, Face::Tab(_) | Face::Border) => (CARD, CARD, BRIGHT),
            (ButtonState::Pressed, Face::Border) => (BRIGHT, CARD, BRIGHT),
            (ButtonState::Chosen, Face::Border) => (self.color, CARD, BRIGHT),
            (ButtonState::Plain, Face::Label(_)) => (TRACK, GRID, BRIGHT),
            (ButtonState::Plain, _) => (TRACK, GRID, self.color),
            (ButtonState::Chosen, _) => (CARD.mix(self.color, 0.6), CARD.mix(self.color, 0.16), self.color),
            (ButtonState::Pressed, _) => (self.color, self.color, BACKDROP),
        };
        let Rect { width, height, .. } = self.area;
        let edge_width = if let Face::Border = self.face { 2.0 } else { 1.0 };
        self.key.paint(out, |x, y| {
            let outside = outside_rounded_box((x, y), (width, height), RADIUS);
            let key = CARD.under(edge, outside).under(background, outside + edge_width);
            let from_centre = |place, length| (f32::from(place) + 0.5 - f32::from(length / 2)).abs();
            let across = from_centre(x, width);
            let down = from_centre(y, height);
            match self.face {
                Face::Minus | Face::Plus if across < STROKE.0 && down < STROKE.1 => ink,
                Face::Plus if down < STROKE.0 && across < STROKE.1 => ink,
                _ => key,
            }
        });
        if let Face::Label(name) | Face::Tab(name) = self.face {
            let style = Style { ink, background, ..LABEL };
            let length = text_width(style, name.0) + text_width(style, " ") + text_width(style, name.1);
            let at = self.area.at((width - length) / 2, (height - style.font.height()) / 2);
            styled_label(
                out,
                at,
                name,
                [style, style.ink(if state == ButtonState::Plain { MUTED } else { ink })],
            );
        }
    }
}
