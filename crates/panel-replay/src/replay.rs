//! Carries out steps on a panel whose clock is virtual.

use std::time::Duration;
use std::{env, fmt, io};

use panel_assets::Screenshot;
use panel_core::{Config, Framebuffer, Instant, Panel, Stimulus, Storage, Watcher};

use crate::queue::ReplyQueue;
use crate::tap::Tap;
use crate::{Action, Event, Hex, Observer, Pattern, Screen, Span, Step};

/// The silence after the last step, in which a frame that only silence ends can run.
const FINAL_SILENCE_MS: u64 = 20;

/// How much one wait plays, so that a blinking cursor cannot make years take hours.
const WAIT_BUDGET: u32 = 100_000;
/// What a timed event takes from that. One that ends a quiet minute takes 1: it is the calendar's, and
/// draws little or nothing, so weeks of alarms can be played.
const EVENT_COST: u32 = 10;
/// How many pixels one wait draws: 2,600 screens of 800×480. An event can draw many screens.
const WAIT_PIXELS: u64 = 1_000_000_000;
const MINUTE_MS: u64 = 60_000;

/// A panel in memory, fed by [`Step`]s. Bytes take no time, and nothing sleeps.
pub struct Replay<T: Storage> {
    panel: Panel<Framebuffer<Vec<u16>>, T, Tap>,
    now: Instant,
    unconsumed: ReplyQueue,
    /// What a byte takes on the wire: a start bit, eight data bits and the stop bits.
    byte_bits: u32,
}

/// Why a step failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// An `expect` did not hold.
    #[error(transparent)]
    Mismatch(#[from] Mismatch),
    /// The observer or a temporary file failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// An `expect` that did not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The line of the `expect`.
    pub line: u64,
    /// What it asked for.
    pub wanted: Pattern,
    /// The next reply, if there was one.
    pub got: Option<Vec<u8>>,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: expect failed\n  wanted {}\n  got    ", self.line, self.wanted)?;
        match &self.got {
            Some(reply) => Hex(reply).fmt(f),
            None => f.write_str("no reply"),
        }
    }
}

impl std::error::Error for Mismatch {}

impl<T: Storage> Replay<T> {
    /// Powers a panel up, at time zero.
    pub fn new(config: Config, storage: T) -> Self {
        Self::watched(config, storage, Vec::new())
    }

    /// The same with `watchers` looking on.
    pub fn watched(config: Config, storage: T, watchers: Vec<Box<dyn Watcher + Send>>) -> Self {
        let now = Instant::from_millis(0);
        let surface = Framebuffer::new(vec![0; config.pixels()]);
        Self {
            panel: Panel::new(config, surface, storage, Tap::new(config.dialect.profile.ram, watchers), now),
            now,
            unconsumed: ReplyQueue::new(),
            byte_bits: 9 + u32::from(config.dialect.profile.stop_bits),
        }
    }

    /// Carries out one step, and tells `observer` what comes of it.
    pub fn step(&mut self, step: &Step, observer: &mut impl Observer) -> Result<(), ReplayError> {
        // Powering up may have caused events, and there was nobody to tell.
        self.deliver(observer)?;
        match &step.action {
            Action::Send(bytes) => self.send(bytes, observer)?,
            Action::Wait(milliseconds) => self.wait(*milliseconds, observer)?,
            Action::Touch(touch) => {
                self.panel.touch(*touch, self.now);
                self.took(Stimulus::Touch(*touch));
            }
            Action::Key { number, down } => {
                self.panel.key(*number, *down, self.now);
                self.took(Stimulus::Key { number: *number, down: *down });
            }
            Action::Restart => {
                self.panel.restart(self.now);
                self.took(Stimulus::Restart);
            }
            Action::Expect(wanted) => self.expect(wanted, step.line)?,
            Action::Snapshot(name) => observer.observe(Event::Snapshot(name.clone(), self.screenshot()))?,
        }
        Ok(self.deliver(observer)?)
    }

    /// Ends the input: 20 ms pass, and bytes that have made no frame are reported.
    pub fn finish(&mut self, observer: &mut impl Observer) -> io::Result<()> {
        self.wait(FINAL_SILENCE_MS, observer)?;
        self.panel.end_of_input();
        self.took(Stimulus::EndOfInput);
        self.panel.board_mut().tell(|watcher| watcher.idle());
        self.deliver(observer)
    }

    /// What the screen shows now.
    pub fn screenshot(&mut self) -> Screenshot {
        Screenshot::capture(&mut self.panel)
    }

    /// How many replies no `expect` has taken. They are the latest ones.
    pub fn unconsumed_replies(&self) -> u64 {
        self.unconsumed.len()
    }

    /// The line rate, in baud.
    pub fn baud(&self) -> u32 {
        self.panel.baud()
    }

    /// The brightness, from 0 to 1000.
    pub fn backlight(&self) -> u16 {
        self.panel.backlight()
    }

    /// The panel's storage.
    pub fn storage_mut(&mut self) -> &mut T {
        self.panel.storage_mut()
    }

    fn took(&mut self, stimulus: Stimulus<'_>) {
        self.panel.board_mut().tell(|watcher| watcher.took(stimulus));
    }

    fn send(&mut self, mut bytes: &[u8], observer: &mut impl Observer) -> io::Result<()> {
        while !bytes.is_empty() {
            let baud = f64::from(self.baud().max(1));
            let taken = &bytes[..self.panel.receive(bytes, self.now)];
            self.took(Stimulus::Bytes(taken));
            self.deliver(observer)?;
            let seconds = taken.len() as f64 * f64::from(self.byte_bits) / baud;
            observer.hold(self, Span::Wire(Duration::from_secs_f64(seconds)))?;
            bytes = &bytes[taken.len()..];
        }
        Ok(())
    }

    fn wait(&mut self, milliseconds: u64, observer: &mut impl Observer) -> io::Result<()> {
        let end = self.now.after(milliseconds);
        let mut spent: u32 = 0;
        self.panel.board_mut().pixels = 0;
        while let Some(deadline) = self.panel.deadline().filter(|&deadline| deadline <= end) {
            if spent >= WAIT_BUDGET || self.panel.board().pixels >= WAIT_PIXELS {
                observer.observe(Event::Jump(end.since(self.now)))?;
                break;
            }
            spent += if deadline.since(self.now) >= MINUTE_MS { 1 } else { EVENT_COST };
            self.tick(deadline.max(self.now), observer)?;
        }
        self.tick(end, observer)
    }

    fn tick(&mut self, now: Instant, observer: &mut impl Observer) -> io::Result<()> {
        let passed = Duration::from_millis(now.since(self.now));
        observer.hold(self, Span::Wait(passed))?;
        self.now = now;
        self.panel.board_mut().tell(|watcher| watcher.clock(now));
        self.panel.tick(now);
        self.took(Stimulus::Tick);
        self.deliver(observer)
    }

    fn expect(&mut self, wanted: &Pattern, line: u64) -> Result<(), ReplayError> {
        match self.unconsumed.pop().map_err(explain_spool)? {
            Some(reply) if wanted.matches(&reply) => Ok(()),
            got => Err(Mismatch { line, wanted: wanted.clone(), got }.into()),
        }
    }

    fn deliver(&mut self, observer: &mut impl Observer) -> io::Result<()> {
        self.panel.board_mut().events.drain(..).try_for_each(|event| {
            if let Event::Reply(reply) = &event {
                self.unconsumed.push(reply).map_err(explain_spool)?;
            }
            observer.observe(event)
        })
    }
}

impl<T: Storage> Screen for Replay<T> {
    fn take_change(&mut self) -> bool {
        !self.panel.take_damage().is_empty()
    }

    fn screenshot(&mut self) -> Screenshot {
        Replay::screenshot(self)
    }

    fn backlight(&self) -> u16 {
        Replay::backlight(self)
    }
}

fn explain_spool(cause: io::Error) -> io::Error {
    let folder = env::temp_dir().display().to_string();
    io::Error::other(format!("cannot keep replies in {folder}: {cause}; set TMPDIR to a folder with room"))
}
