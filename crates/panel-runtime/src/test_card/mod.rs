//! A picture that shows what is wrong with a screen's set-up, with no host.

mod card;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;

use panel_core::Size;
use rustix::fd::AsFd;

use self::card::Card;
use crate::{Backend, Error, Flow, Input, InputSender, Picture, sys};

/// Reveals a wrong rotation, colour order or touch mapping on any [`Backend`].
#[derive(Debug)]
pub struct TestCard {
    card: Card,
    input: InputSender,
    inputs: Receiver<Input>,
    stop: Arc<AtomicBool>,
}

impl TestCard {
    /// The card as it looks before any touch.
    pub fn picture(size: Size) -> Picture {
        Card::new(size).frame().picture
    }

    /// A card of `size`, which a screen scales as it would a panel's picture.
    pub fn new(size: Size) -> Result<Self, Error> {
        let (input, inputs) = InputSender::channel()?;
        Ok(Self { card: Card::new(size), input, inputs, stop: Arc::default() })
    }

    /// A handle for touches and keys, which the card shows and logs.
    pub fn input(&self) -> InputSender {
        self.input.clone()
    }

    /// Makes signals end [`Self::run`], as [`StopHandle::on_signals`](crate::StopHandle::on_signals) does.
    pub fn stop_on_signals(&self) -> io::Result<()> {
        let (stop, waker) = (self.stop.clone(), self.input.waker.clone());
        let stop = move || {
            stop.store(true, Ordering::SeqCst);
            waker.wake();
        };
        sys::on_request_to_end(stop, || {})
    }

    /// Shows the card until the screen is closed, or a signal stops it.
    pub fn run(mut self, screen: &mut dyn Backend) -> Result<(), Error> {
        screen.show(&self.card.frame())?;
        log::info!("showing the test card; touch each corner's target, and stop with Ctrl-C");
        while screen.wait(self.input.waker.as_fd())? == Flow::Continue {
            self.input.waker.reset();
            if self.stop.load(Ordering::SeqCst) {
                break;
            }
            let mut changed = screen.wants_frame();
            for input in self.inputs.try_iter() {
                self.card.apply(input);
                changed = true;
            }
            if changed {
                screen.show(&self.card.frame())?;
            }
        }
        Ok(())
    }
}
