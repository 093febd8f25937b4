//! A thread that samples an input while it is in use, and otherwise sleeps until an interrupt.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use panel_runtime::Error;

/// The time between two samples of a touch or of the keys.
pub(crate) const PERIOD: Duration = Duration::from_millis(5);

/// Whether an input needs another sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Active,
    /// Nothing will happen before a line falls.
    Idle,
}

/// Ends a sampler's sleep. A call that comes just before the sleep is not lost.
#[derive(Clone, Debug)]
pub(crate) struct Waker(SyncSender<()>);

impl Waker {
    pub(crate) fn wake(&self) {
        // A full queue already holds a call.
        let _ = self.0.try_send(());
    }

    /// For a caller that does its own sampling.
    pub(crate) fn disconnected() -> Self {
        Self(mpsc::sync_channel(1).0)
    }
}

/// The thread, which ends when this is dropped.
pub(crate) struct Sampler {
    waker: Waker,
    stopping: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Sampler {
    /// `prepare` hands the waker to the interrupts, and returns what takes one sample.
    pub(crate) fn start<S: FnMut() -> Activity + Send + 'static>(
        name: &str,
        prepare: impl FnOnce(Waker) -> Result<S, Error>,
    ) -> Result<Self, Error> {
        let (sender, wakeups) = mpsc::sync_channel(1);
        let waker = Waker(sender);
        let mut sample = prepare(waker.clone())?;
        let stopping: Arc<AtomicBool> = Arc::default();
        let stop = stopping.clone();
        let watch = move || {
            while !stop.load(Ordering::SeqCst) {
                match sample() {
                    Activity::Active => thread::sleep(PERIOD),
                    Activity::Idle => wakeups.recv().unwrap_or_default(),
                }
            }
        };
        let thread = thread::Builder::new().name(name.to_owned()).spawn(watch).map_err(|error| {
            Error::new(format_args!("watch the {name}"), error, "check the limits on memory and threads")
        })?;
        Ok(Self { waker, stopping, thread: Some(thread) })
    }
}

impl Drop for Sampler {
    fn drop(&mut self) {
        self.stopping.store(true, Ordering::SeqCst);
        self.waker.wake();
        // A panic there has already been printed.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_only_while_active_or_woken() {
        let (sender, samples) = mpsc::channel();
        let mut script = [Activity::Active, Activity::Active].into_iter();
        let sampler = Sampler::start("test", |_| {
            Ok(move || {
                sender.send(()).unwrap();
                script.next().unwrap_or(Activity::Idle)
            })
        })
        .unwrap();
        assert_eq!(samples.iter().take(3).count(), 3);
        sampler.waker.wake();
        samples.recv().unwrap();
        drop(sampler);
        assert_eq!(samples.iter().count(), 0);
    }
}
