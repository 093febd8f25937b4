//! Handles through which other threads reach the event loop.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};

use panel_core::{Key, Touch};

use crate::Error;
use crate::sys::{self, Symlink};
use crate::waker::Waker;

/// Something a person has done to the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A touch, in the picture's pixels.
    Touch(Touch),
    /// A key has moved.
    Key {
        /// Which key.
        number: u8,
        /// Whether it is now held.
        down: bool,
    },
}

/// Sends [`Input`] to the panel, from any thread.
#[derive(Clone, Debug)]
pub struct InputSender {
    pub(crate) queue: Sender<Input>,
    pub(crate) waker: Arc<Waker>,
}

impl InputSender {
    /// A sender and what it sends, for trying a [`Backend`](crate::Backend) with no panel behind it.
    pub fn channel() -> Result<(Self, Receiver<Input>), Error> {
        let (queue, inputs) = mpsc::channel();
        Ok((Self { queue, waker: Arc::new(Waker::new()?) }, inputs))
    }

    /// Never blocks. Input for a panel that has stopped is dropped.
    pub fn send(&self, input: Input) {
        if self.queue.send(input).is_ok() {
            self.waker.wake();
        }
    }
}

/// Work on the storage, which returns the records that it has changed.
pub(crate) type StorageJob<T> = Box<dyn FnOnce(&mut T) -> Vec<Key> + Send>;

/// Reaches the panel's storage, from any thread.
#[derive(Debug)]
pub struct StorageHandle<T> {
    pub(crate) queue: Sender<StorageJob<T>>,
    pub(crate) waker: Arc<Waker>,
}

impl<T> StorageHandle<T> {
    /// Has the panel's thread run `job` between two frames. The job returns the records that have changed,
    /// and the panel redraws its page if that is one of them.
    ///
    /// Never blocks. Returns `false`, and drops the job, if the panel has stopped.
    pub fn update(&self, job: impl FnOnce(&mut T) -> Vec<Key> + Send + 'static) -> bool {
        self.queue.send(Box::new(job)).inspect(|()| self.waker.wake()).is_ok()
    }
}

impl<T> Clone for StorageHandle<T> {
    fn clone(&self) -> Self {
        Self { queue: self.queue.clone(), waker: self.waker.clone() }
    }
}

/// Ends [`Runtime::run`](crate::Runtime::run), from any thread.
#[derive(Clone, Debug)]
pub struct StopHandle {
    pub(crate) waker: Arc<Waker>,
    pub(crate) symlink: Weak<Symlink>,
}

impl StopHandle {
    /// Asks the panel to carry out the bytes it has already received, and then to stop.
    pub fn stop(&self) {
        self.waker.wake();
    }

    /// Makes SIGINT, SIGTERM, SIGHUP and the other signals that ask a process to end do the same, for the
    /// rest of the process's life. A second one removes the link to a pseudo-terminal, and ends the process.
    ///
    /// On Windows they are Ctrl-C, Ctrl-Break and the closing of the console.
    pub fn on_signals(&self) -> Result<(), Error> {
        let Self { waker, symlink } = self.clone();
        let remove_link = move || symlink.upgrade().iter().for_each(|symlink| symlink.remove());
        sys::on_request_to_end(move || waker.wake(), remove_link).map_err(Error::system)
    }
}
