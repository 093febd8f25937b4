//! A watcher that its maker can still reach.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use panel_core::{Diagnostic, Instant, Note, Stimulus, Watcher};

/// Lets a watcher be read while, or after, a panel holds it.
pub struct Shared<W>(Arc<Mutex<W>>);

impl<W: Watcher + Send + 'static> Shared<W> {
    /// Shares `watcher`.
    pub fn new(watcher: W) -> Self {
        Self(Arc::new(Mutex::new(watcher)))
    }

    /// The end to give to a panel.
    pub fn watcher(&self) -> Box<dyn Watcher + Send> {
        Box::new(self.clone())
    }

    /// The watcher itself. The panel waits while this is held.
    pub fn lock(&self) -> MutexGuard<'_, W> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<W> Clone for Shared<W> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<W: Watcher + Send + 'static> Watcher for Shared<W> {
    fn wants_fields(&self) -> bool {
        self.lock().wants_fields()
    }

    fn clock(&mut self, now: Instant) {
        self.lock().clock(now);
    }

    fn note(&mut self, note: &Note<'_>) {
        self.lock().note(note);
    }

    fn diagnostic(&mut self, diagnostic: Diagnostic) {
        self.lock().diagnostic(diagnostic);
    }

    fn reply(&mut self, reply: &[u8]) {
        self.lock().reply(reply);
    }

    fn baud(&mut self, baud: u32) {
        self.lock().baud(baud);
    }

    fn wall_clock(&mut self) {
        self.lock().wall_clock();
    }

    fn took(&mut self, stimulus: Stimulus<'_>) {
        self.lock().took(stimulus);
    }

    fn idle(&mut self) {
        self.lock().idle();
    }
}
