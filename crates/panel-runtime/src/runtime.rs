//! Putting a panel, a link and a screen together.

use std::os::fd::AsFd;
use std::sync::Arc;
use std::sync::mpsc::{self};
use std::thread::{self};

use panel_core::{Config, Size, Storage, Watcher};

use crate::bell::Bell;
use crate::engine::{Controls, Engine};
use crate::mirror::Mirror;
use crate::{
    Backend, Error, Flow, Frame, Hardware, InputSender, Link, Picture, Smoother, StopHandle, StorageHandle,
};

/// A panel that is powered up and ready to serve its link.
pub struct Runtime<T: Storage> {
    engine: Engine<T>,
    hardware: Option<Box<dyn Hardware>>,
    smoother: Option<Smoother>,
    stop: StopHandle,
    input: InputSender,
    storage: StorageHandle<T>,
}

impl<T: Storage + Send> Runtime<T> {
    /// Powers a panel up on `link`. Fails if the link cannot take the panel's line rate.
    pub fn new(config: Config, storage: T, link: Link) -> Result<Self, Error> {
        Self::watched(config, storage, link, Vec::new())
    }

    /// The same with `watchers` looking on. They run on the engine's thread, so a slow one delays replies.
    pub fn watched(
        config: Config,
        storage: T,
        link: Link,
        watchers: Vec<Box<dyn Watcher + Send>>,
    ) -> Result<Self, Error> {
        let (input, inputs) = InputSender::channel()?;
        let stop = StopHandle(Arc::new(Bell::new()?));
        let (queue, jobs) = mpsc::channel();
        let handle = StorageHandle { queue, bell: input.bell.clone() };
        let controls = Controls { stop: stop.0.clone(), input_bell: input.bell.clone(), inputs, jobs };
        Ok(Self {
            engine: Engine::new(config, storage, link, controls, watchers)?,
            hardware: None,
            smoother: None,
            stop,
            input,
            storage: handle,
        })
    }

    /// Gives the panel a board's backlight, buzzer, BUSY line and pins. [`Self::run`] drives them.
    #[must_use]
    pub fn with_hardware(self, hardware: impl Hardware + 'static) -> Self {
        Self { hardware: Some(Box::new(hardware)), ..self }
    }

    /// Has the screen drawn smooth. A clone of `smoother` must be among the [watchers](Self::watched).
    #[must_use]
    pub fn with_smoother(self, smoother: Smoother) -> Self {
        Self { smoother: Some(smoother), ..self }
    }

    /// The picture's size at power-up.
    pub fn size(&self) -> Size {
        self.engine.size()
    }

    /// A handle that ends [`Self::run`].
    pub fn stop_handle(&self) -> StopHandle {
        self.stop.clone()
    }

    /// A handle for touches and keys.
    pub fn input(&self) -> InputSender {
        self.input.clone()
    }

    /// A handle for changing the storage while the panel runs.
    pub fn storage(&self) -> StorageHandle<T> {
        self.storage.clone()
    }

    /// Serves until stopped or until the screen is closed, and returns the last picture. Some
    /// desktops allow a window only on the main thread.
    pub fn run(self, screen: Option<&mut dyn Backend>) -> Result<Picture, Error> {
        let Self { engine, hardware, smoother, stop, .. } = self;
        let Some(screen) = screen else { return engine.run(None, hardware) };
        let mirror = Mirror::new(smoother)?;
        thread::scope(|scope| {
            let engine = thread::Builder::new()
                .name("engine".into())
                .spawn_scoped(scope, || {
                    let _close = OnExit(|| mirror.close());
                    engine.run(Some(&mirror), hardware)
                })
                .map_err(Error::system)?;
            let shown = {
                let _stop = OnExit(|| stop.stop());
                show(&mirror, screen)
            };
            shown.and(engine.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}

fn show(mirror: &Mirror, screen: &mut dyn Backend) -> Result<(), Error> {
    let mut frame = Frame::default();
    loop {
        if mirror.fetch(&mut frame) {
            screen.show(&frame)?;
        }
        if mirror.is_closed() || screen.wait(mirror.as_fd())? == Flow::Closed {
            return Ok(());
        }
    }
}

/// Runs even on a panic, so that neither thread is left waiting for the other.
struct OnExit<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnExit<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}
