//! Lets go of what a page holds when the page is gone, so that no jog button stays pressed.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use panel_core::{Stimulus, Touch};
use tokio::task::AbortHandle;

use crate::history::lock;
use crate::live::Live;

/// The page renews its lease several times as often.
const TERM: Duration = Duration::from_millis(1500);

pub(crate) struct Lease {
    live: Live,
    held: Arc<Mutex<Held>>,
}

#[derive(Default)]
struct Held {
    finger: bool,
    keys: BTreeSet<u8>,
    expiry: Option<AbortHandle>,
}

impl Lease {
    pub(crate) fn new(live: Live) -> Self {
        Self { live, held: Arc::default() }
    }

    /// Notes what `inputs` leave held, and starts the term again.
    pub(crate) fn renew(&self, inputs: impl Iterator<Item = Stimulus<'static>>) {
        let mut held = lock(&self.held);
        for input in inputs {
            match input {
                Stimulus::Touch(touch) => held.finger = touch != Touch::Release,
                Stimulus::Key { number, down: true } => _ = held.keys.insert(number),
                Stimulus::Key { number, down: false } => _ = held.keys.remove(&number),
                _ => {}
            }
        }
        if let Some(expiry) = held.expiry.take() {
            expiry.abort();
        }
        if held.finger || !held.keys.is_empty() {
            held.expiry = Some(tokio::spawn(expire(self.live.clone(), self.held.clone())).abort_handle());
        }
    }
}

async fn expire(live: Live, held: Arc<Mutex<Held>>) {
    tokio::time::sleep(TERM).await;
    let Held { finger, keys, .. } = std::mem::take(&mut *lock(&held));
    log::warn!("a page went silent while it held a touch or a key, which is now released");
    live.remote.soon(move |panel| {
        if finger {
            panel.give(Stimulus::Touch(Touch::Release));
        }
        keys.into_iter().for_each(|number| panel.give(Stimulus::Key { number, down: false }));
    });
}
