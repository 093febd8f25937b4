//! Handles through which other threads reach the engine.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use panel_core::Touch;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::Error;
use crate::bell::Bell;

/// Something a person has done to the panel.
#[derive(Clone, Copy, Debug)]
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
    pub(crate) bell: Arc<Bell>,
}

impl InputSender {
    /// Never blocks. Input for a panel that has stopped is dropped.
    pub fn send(&self, input: Input) {
        if self.queue.send(input).is_ok() {
            self.bell.ring();
        }
    }
}

/// Ends [`Runtime::run`](crate::Runtime::run), from any thread.
#[derive(Clone, Debug)]
pub struct StopHandle(pub(crate) Arc<Bell>);

impl StopHandle {
    /// Asks the panel to carry out the bytes it has already received, and then to stop.
    pub fn stop(&self) {
        self.0.ring();
    }

    /// Makes SIGINT and SIGTERM do the same, for the rest of the process's life.
    pub fn on_signals(&self) -> Result<(), Error> {
        [SIGINT, SIGTERM].into_iter().try_for_each(|signal| self.0.ring_on_signal(signal))
    }
}
