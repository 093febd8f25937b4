//! Smooth drawing, from the panel's notes to a screen's frames.
//!
//! The panel's thread only writes down what is drawn. The scene and its sketches are another thread's work.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use panel_core::{Note, Watcher};
use panel_smooth::{Journal, Scene};

use crate::Frame;

/// Has shapes and text drawn at a screen's own resolution. Give one clone to the panel as a [`Watcher`],
/// and another to [`Runtime::with_smoother`](crate::Runtime::with_smoother).
#[derive(Clone, Debug, Default)]
pub struct Smoother(Arc<Parts>);

#[derive(Debug, Default)]
struct Parts {
    /// Locked before `inbox`, by whoever takes both.
    scene: Mutex<Scene>,
    inbox: Mutex<Inbox>,
    /// The journal has become long, or the panel is no longer served.
    changed: Condvar,
}

#[derive(Debug, Default)]
struct Inbox {
    journal: Journal,
    /// Another thread keeps the scene. In a replay there is none, and nobody to keep waiting.
    is_served: bool,
}

impl Smoother {
    /// Gives a frame of the panel as it is now what a [`Viewport`](crate::Viewport) needs to draw it
    /// smooth. Its damage may grow, and its picture stays exact. Pass the same frame each time, or a new one.
    pub fn prepare(&self, frame: &mut Frame) {
        self.seal();
        self.collect();
        self.sketch(frame);
    }

    /// Marks the moment at which the picture is copied for the screen.
    pub(crate) fn seal(&self) {
        lock(&self.0.inbox).journal.seal();
    }

    /// Takes the changes up to that moment, without working on them.
    pub(crate) fn collect(&self) {
        let mut scene = lock(&self.0.scene);
        lock(&self.0.inbox).journal.hand_over(&mut scene);
    }

    /// Works through them, for a `frame` that holds that copy.
    pub(crate) fn sketch(&self, frame: &mut Frame) {
        let sketch = Arc::make_mut(frame.sketch.get_or_insert_default());
        lock(&self.0.scene).sketch(frame.picture.size(), frame.picture.pixels(), &mut frame.damage, sketch);
    }

    pub(crate) fn set_served(&self, is_served: bool) {
        lock(&self.0.inbox).is_served = is_served;
        self.0.changed.notify_all();
    }

    /// Keeps the scene for a last picture where there is no screen, until the panel is no longer served.
    pub(crate) fn follow(&self) {
        let is_idle = |inbox: &mut Inbox| inbox.is_served && !inbox.journal.is_long();
        while self.0.changed.wait_while(lock(&self.0.inbox), is_idle).is_ok_and(|inbox| inbox.is_served) {
            self.catch_up();
        }
    }

    fn catch_up(&self) {
        self.seal();
        self.collect();
        lock(&self.0.scene).catch_up();
    }
}

impl Watcher for Smoother {
    fn note(&mut self, note: &Note<'_>) {
        if !matches!(note, Note::Drawn(_) | Note::Overlaid(_)) {
            return;
        }
        let mut inbox = lock(&self.0.inbox);
        let was_long = inbox.journal.is_long();
        inbox.journal.observe(note);
        let (is_long, is_served) = (inbox.journal.is_long(), inbox.is_served);
        drop(inbox);
        if is_long && !is_served {
            self.catch_up();
        } else if is_long && !was_long {
            self.0.changed.notify_all();
        }
    }
}

fn lock<T>(part: &Mutex<T>) -> MutexGuard<'_, T> {
    part.lock().unwrap_or_else(PoisonError::into_inner)
}
