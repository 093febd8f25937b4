//! A watcher that its maker can still reach.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use panel_core::{Diagnostic, Instant, Note, Stimulus, Watcher};

pub(crate) struct Shared<W>(Arc<Mutex<W>>);

impl<W: Watcher + Send + 'static> Shared<W> {
    pub(crate) fn new(watcher: W) -> Self {
        Self(Arc::new(Mutex::new(watcher)))
    }

    /// The end to give to a panel.
    pub(crate) fn watcher(&self) -> Box<dyn Watcher + Send> {
        Box::new(Self(self.0.clone()))
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, W> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<W: Watcher + Send + 'static> Watcher for Shared<W> {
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
