//! What the panel's thread writes down, so that another can do the work of a [`Scene`].

use panel_core::{Drawn, Note};

use crate::Scene;
use crate::changes::Changes;
use crate::overlaid::Overlaid;

/// The bytes of changes that are worth working through, even if no frame needs them yet.
const LONG: usize = 512 << 10;
/// The bytes of changes that may wait for a scene, unless eight screens take more.
const LIMIT: usize = 16 << 20;

/// The changes that a [`Scene`] has yet to take in.
#[derive(Debug, Default)]
pub struct Journal {
    /// Those that a frame shows.
    sealed: Changes,
    /// Those since.
    open: Changes,
    sealed_overlays: Overlaid,
    open_overlays: Overlaid,
}

impl Journal {
    /// Writes down what a note says was drawn. If the scene has fallen too far behind, all that waits is kept as exact pixels.
    pub fn observe(&mut self, note: &Note<'_>) {
        match note {
            Note::Drawn(drawn) => self.record(drawn),
            Note::Overlaid(character) => self.open_overlays.insert(character),
            _ => {}
        }
    }

    fn record(&mut self, drawn: &Drawn<'_>) {
        self.open.record(drawn);
        let screen = drawn.screen().width as usize * drawn.screen().height as usize * size_of::<u16>();
        if self.sealed.bytes() + self.open.bytes() > LIMIT.max(8 * screen) {
            self.seal();
            self.sealed.reduce_to_pixels(drawn);
        }
    }

    /// Whether many changes have come since the last [`Self::seal`].
    pub fn is_long(&self) -> bool {
        self.open.bytes() >= LONG
    }

    /// Marks the moment at which a frame is copied.
    pub fn seal(&mut self) {
        self.sealed.append(&mut self.open);
        self.sealed_overlays.append(&mut self.open_overlays);
    }

    /// Gives `scene` the changes up to that moment. This is quick: the work is in [`Scene::catch_up`].
    pub fn hand_over(&mut self, scene: &mut Scene) {
        scene.waiting.append(&mut self.sealed);
        scene.overlaid.append(&mut self.sealed_overlays);
    }
}
