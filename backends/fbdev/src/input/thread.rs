//! Event devices for a screen that is no framebuffer.

use std::io::{self, PipeWriter};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::thread::{self, JoinHandle};

use panel_runtime::{Error, Flow, InputSender, Viewport};
use rustix::event::poll;
use signal_hook::consts::SIGINT;
use signal_hook::low_level::raise;

use super::{Calibration, Inputs};
use crate::{readable, system};

/// Reads touch screens and keypads as [`Fbdev`](crate::Fbdev) does, on a thread that ends when this is
/// dropped. Ctrl+C on one of them raises SIGINT.
#[derive(Debug)]
pub struct InputThread(Option<(PipeWriter, JoinHandle<()>)>);

impl InputThread {
    /// Reads the `named` devices, or with none all but full keyboards, which are left to the console.
    /// `sensor` says how the touch sensor lies on the screen of `viewport`.
    pub fn start(
        named: &[PathBuf],
        sensor: Calibration,
        viewport: &Viewport,
        input: InputSender,
    ) -> Result<Self, Error> {
        let mut inputs = Inputs::open(named, sensor, viewport, input, true)?;
        let (stopped, stop) = io::pipe().map_err(system)?;
        let read = move || {
            loop {
                let mut watched: Vec<_> =
                    [stopped.as_fd()].into_iter().chain(inputs.descriptors()).map(readable).collect();
                // An interrupted sleep only ends early.
                let _ = poll(&mut watched, None);
                if !watched[0].revents().is_empty() {
                    return;
                }
                if inputs.read() == Flow::Closed {
                    let _ = raise(SIGINT);
                    return;
                }
            }
        };
        Ok(Self(Some((stop, thread::Builder::new().name("evdev".into()).spawn(read).map_err(system)?))))
    }
}

impl Drop for InputThread {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            // A panic there has already been printed.
            let _ = thread.join();
        }
    }
}
