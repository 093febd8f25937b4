//! The picture that a person sees, composed from the framebuffer when it is read.

use super::{Engine, Outcome};
use crate::raster::Canvas;
use crate::{Area, Damage, Fault, Point};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct View {
    horizontal: bool,
    vertical: bool,
}

impl View {
    pub(super) const fn new() -> Self {
        Self { horizontal: false, vertical: false }
    }

    /// Maps the host's coordinates to the viewer's, and back.
    pub(super) fn mirror(self, area: Area, screen: Area) -> Area {
        let (left, right) = if self.horizontal {
            (screen.right - area.right, screen.right - area.left)
        } else {
            (area.left, area.right)
        };
        let (top, bottom) = if self.vertical {
            (screen.bottom - area.bottom, screen.bottom - area.top)
        } else {
            (area.top, area.bottom)
        };
        Area { left, top, right, bottom }
    }
}

impl Engine<'_> {
    pub(super) fn flip(&mut self, horizontal: bool, vertical: bool) -> Outcome {
        let view = View { horizontal, vertical };
        if view != self.state.view {
            self.surface.memory().ok_or(Fault::NeedsFramebuffer)?;
            self.state.view = view;
            self.damage_all();
        }
        Ok(())
    }

    pub(crate) fn damage_all(&mut self) {
        self.surface.memory().into_iter().for_each(|frame| frame.damage.add(self.state.screen));
    }

    pub(crate) fn take_damage(&mut self) -> Damage {
        let mut seen = Damage::new();
        if let Some(frame) = self.surface.memory() {
            let drawn = core::mem::take(frame.damage);
            drawn.areas().iter().for_each(|&area| seen.add(self.state.view.mirror(area, self.state.screen)));
        }
        seen
    }

    pub(crate) fn read_row(&mut self, at: Point, pixels: &mut [u16]) {
        let last = at.x.saturating_add(i32::try_from(pixels.len()).unwrap_or(i32::MAX) - 1);
        let seen = Area::row(at.x, last, at.y).intersection(self.state.screen);
        let Some(frame) = self.surface.memory().filter(|_| !seen.is_empty()) else { return };
        let pixels = &mut pixels[seen.left.abs_diff(at.x) as usize..][..seen.width()];
        let drawn = self.state.view.mirror(seen, self.state.screen);
        frame.read_layers(drawn.corner(), pixels);
        self.state.overlay(&mut Canvas::in_memory(pixels, drawn));
        if self.state.view.horizontal {
            pixels.reverse();
        }
    }
}
