//! Shows a replay in a window, in real time.

use std::io::{self, PipeReader, Read, Write};
use std::os::fd::AsFd;
use std::thread;
use std::time::{Duration, Instant};

use panel_core::{Area, Damage, Size};
use panel_replay::{RealTime, Screen, Span};
use panel_runtime::{Backend, Contact, Flow, Frame, InputSender, Picture, Rotation, Smoother};
use panel_window::Window;

/// How often the window is woken to look at the time.
const TICK: Duration = Duration::from_millis(16);

pub(super) struct WindowPlayer {
    /// Once it is closed, the rest of the file plays at full speed.
    window: Option<Window>,
    /// Has a byte for each tick.
    ticks: PipeReader,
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
        let (ticks, mut ticker) = io::pipe()?;
        thread::Builder::new().name("tick".into()).spawn(move || {
            while ticker.write_all(&[0]).is_ok() {
                thread::sleep(TICK);
            }
        })?;
        let start = Instant::now();
        Ok(Self {
            window: Some(window),
            ticks,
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
        if self.played > self.start.elapsed() || self.last_shown.elapsed() >= 2 * TICK {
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
            if window.wait(self.ticks.as_fd()).map_err(io::Error::other)? == Flow::Closed {
                self.window = None;
                return Ok(());
            }
            if rustix::io::ioctl_fionread(&self.ticks)? > 0 {
                let _drained = self.ticks.read(&mut [0; 256])?;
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
