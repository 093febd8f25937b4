//! Deciding when the screen gets a frame.

use std::time::{Duration, Instant};

use panel_core::{Panel, Storage, Surface};

use crate::backend::DARK_BELOW;
use crate::board::LinkBoard;
use crate::mirror::Mirror;

/// The least time between two copies of the picture for the screen.
const FRAME_INTERVAL: Duration = Duration::from_millis(16);
/// The least time for which a beep is shown.
const BEEP_SHOWN: Duration = Duration::from_millis(150);

/// The engine's end of the [`Mirror`].
pub(crate) struct Feed<'a> {
    mirror: &'a Mirror,
    next_frame: Instant,
    beep_end: Instant,
    has_been_dark: bool,
}

impl<'a> Feed<'a> {
    pub(crate) fn new(mirror: &'a Mirror) -> Self {
        let now = Instant::now();
        Self { mirror, next_frame: now, beep_end: now, has_been_dark: false }
    }

    /// Publishes a frame unless it is too soon. Returns when to call again even if nothing happens.
    pub(crate) fn offer<S: Surface, T: Storage>(
        &mut self,
        panel: &mut Panel<S, T, LinkBoard>,
    ) -> Option<Instant> {
        let now = Instant::now();
        if now < self.next_frame {
            return Some(self.next_frame);
        }
        if panel.backlight() < DARK_BELOW && !std::mem::replace(&mut self.has_been_dark, true) {
            log::info!(
                "the screen is dark because its backlight is off or very low; the host can turn it up"
            );
        }
        let board = panel.board_mut();
        if std::mem::take(&mut board.beeped) {
            self.beep_end = now + BEEP_SHOWN;
        }
        let lingering = now < self.beep_end;
        let contact = board.watch.contact();
        let beeping = lingering || board.lines.buzzer();
        self.mirror.publish(panel, contact, beeping);
        self.next_frame = Instant::now() + FRAME_INTERVAL;
        lingering.then_some(self.beep_end)
    }
}
