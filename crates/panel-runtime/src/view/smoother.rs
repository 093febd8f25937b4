//! Smooth drawing, from the panel's notes to a screen's frames.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use panel_core::{Note, Watcher};
use panel_smooth::Scene;

use crate::Frame;

/// Has shapes and text drawn at a screen's own resolution. Give one clone to the panel as a [`Watcher`],
/// and another to [`Runtime::with_smoother`](crate::Runtime::with_smoother).
#[derive(Clone, Debug, Default)]
pub struct Smoother(Arc<Mutex<Scene>>);

impl Smoother {
    /// Gives a frame of the panel as it is now what a [`Viewport`](crate::Viewport) needs to draw it
    /// smooth. Its damage may grow, and its picture stays exact. Pass the same frame each time, or a new one.
    pub fn prepare(&self, frame: &mut Frame) {
        let sketch = Arc::make_mut(frame.sketch.get_or_insert_default());
        self.scene().sketch(frame.picture.size(), frame.picture.pixels(), &mut frame.damage, sketch);
    }

    fn scene(&self) -> MutexGuard<'_, Scene> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Watcher for Smoother {
    fn note(&mut self, note: &Note<'_>) {
        self.scene().observe(note);
    }
}
