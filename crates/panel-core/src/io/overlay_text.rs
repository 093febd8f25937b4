//! Tells watchers of the text in overlays, such as a clock, which never reaches the framebuffer.

use super::Io;
use super::shapes::Palette;
use crate::op::Text;
use crate::surface::{Device, Frame};
use crate::{Area, Board, Color, Drawing, Note, Protocol, Size};

/// A display with no pixels, on which drawing costs nothing.
struct Labels<'a> {
    board: &'a mut dyn Board,
    screen: Area,
    palette: Palette,
}

impl Device for Labels<'_> {
    fn memory(&mut self) -> Option<Frame<'_>> {
        None
    }

    fn extent(&self) -> Size {
        Size::zero()
    }

    fn fill(&mut self, _area: Area, _color: Color) -> bool {
        true
    }

    fn write(&mut self, _area: Area, _pixels: &[u16]) -> bool {
        true
    }

    fn label(&mut self, label: Option<(&Text<'_>, Color)>) {
        let Some((text, _)) = label else { return };
        let colors = self.palette.text_colors(text);
        let mut at = text.at;
        for code in text.characters() {
            let cell = Area::at(at, text.font.cell(code));
            self.board.observe(Note::Overlaid(&Drawing::character(
                self.screen,
                &text.font,
                cell,
                code,
                colors,
            )));
            at.x = cell.right + 1;
        }
    }
}

impl Io<'_> {
    pub(super) fn note_overlay_text(&mut self, protocol: &impl Protocol) {
        if core::mem::take(&mut self.state.overlays_changed) {
            let (screen, palette) = (self.state.screen, self.state.palette);
            let mut labels = Labels { board: self.board, screen, palette };
            let canvas = crate::raster::Canvas::on_device(&mut labels);
            protocol.overlay(&mut super::Overlay { canvas, screen, palette, storage: self.storage });
        }
    }
}
