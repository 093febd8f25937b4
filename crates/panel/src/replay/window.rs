//! Shows a replay in a window, in real time.

use std::io;
use std::time::{Duration, Instant};

use panel_core::{Area, Damage, Size};
use panel_replay::{RealTime, Screen, Span};
use panel_runtime::{Backend, Contact, Flow, Frame, InputSender, Picture, Rotation, Smoother};
use panel_window::Window;

/// How often a replay that is behind its time still shows a frame.
const FRAME_INTERVAL: Duration = Duration::from_millis(32);
/// A longer pause is slept in parts, since `poll` on macOS takes none of over 24 days.
const LONGEST_SLEEP: Duration = Duration::from_secs(3600);

pub(super) struct WindowPlayer {
    /// Once it is closed, the rest of the file plays at full speed.
    window: Option<Window>,
    frame: Frame,
    smoother: Option<Smoother>,
    pace: RealTime,
    start: Instant,
    /// How far the replay has got.
    played: Duration,
    last_shown: Instant,
}

impl WindowPlayer {
    pub(super) fn open(title: &str, size: Size, smoother: Option<Smoother>) -> anyhow::Result<Self> {
        // Touches come from the file, so the window's own go nowhere.
        let window = Window::open(title, size, Rotation::default(), InputSender::channel()?.0)?;
        let start = Instant::now();
        Ok(Self {
            window: Some(window),
            frame: Frame::default(),
            smoother,
            pace: RealTime::default(),
            start,
            played: Duration::ZERO,
            last_shown: start,
        })
    }

    pub(super) fn hold(&mut self, screen: &mut dyn Screen, span: Span) -> io::Result<()> {
        self.played = self.played.saturating_add(self.pace.length(span));
        if self.played > self.start.elapsed() || self.last_shown.elapsed() >= FRAME_INTERVAL {
            self.show(screen, self.played)?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self, screen: &mut dyn Screen) -> io::Result<()> {
        if self.window.is_some() {
            log::info!("the replay has ended; close the window to exit");
        }
        self.show(screen, Duration::MAX)
    }

    /// Shows the screen as it is, until that long after the start.
    fn show(&mut self, screen: &mut dyn Screen, until: Duration) -> io::Result<()> {
        let Some(window) = &mut self.window else { return Ok(()) };
        if update(&mut self.frame, screen) {
            if let Some(smoother) = &self.smoother {
                smoother.prepare(&mut self.frame);
            }
            window.show(&self.frame).map_err(io::Error::other)?;
        }
        loop {
            let left = until.saturating_sub(self.start.elapsed()).min(LONGEST_SLEEP);
            if window.wait_for(left).map_err(io::Error::other)? == Flow::Closed {
                self.window = None;
                return Ok(());
            }
            if self.start.elapsed() >= until {
                self.last_shown = Instant::now();
                return Ok(());
            }
        }
    }
}

/// Brings `frame` up to date, and returns whether that has changed it.
fn update(frame: &mut Frame, screen: &mut dyn Screen) -> bool {
    let picture = Picture::from(screen.screenshot());
    let changed = picture != frame.picture || screen.backlight() != frame.backlight;
    frame.damage = Damage::new();
    frame.damage.add(Area::of(picture.size()));
    frame.picture = picture;
    // There is no wiring to give advice on.
    frame.contact = Contact::Understood;
    frame.backlight = screen.backlight();
    changed
}
