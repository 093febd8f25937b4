//! The backlight, and its standby.

use panel_core::{Instant, Io};

use crate::files::Setup;

/// Levels and the idle time are in the family's units.
pub(crate) struct Light {
    awake: u8,
    standby: u8,
    idle: u16,
    /// When the idle time began, unless it has ended.
    idle_since: Option<Instant>,
}

impl Light {
    pub(crate) const fn new() -> Self {
        Self { awake: 0, standby: 0, idle: 0, idle_since: None }
    }

    pub(super) fn start(&mut self, io: &mut Io<'_>, setup: &Setup) {
        self.set(io, setup, setup.light());
        self.wake(io, setup);
    }

    /// Takes the brightness, the standby brightness and the idle time.
    pub(super) fn set(&mut self, io: &mut Io<'_>, setup: &Setup, (awake, standby, idle): (u8, u8, u16)) {
        if idle != self.idle {
            self.idle_since = Some(io.now());
        }
        self.awake = awake.min(full(setup));
        self.standby = standby.min(full(setup));
        self.idle = idle;
        self.apply(io, setup);
    }

    pub(super) fn set_level(&mut self, io: &mut Io<'_>, setup: &Setup, level: u8) {
        self.awake = level.min(full(setup));
        self.wake(io, setup);
    }

    pub(super) fn level(&self) -> u8 {
        if self.idle_since.is_some() { self.awake } else { self.standby }
    }

    /// Whether standby has turned it off, so that nobody can see what they touch.
    pub(crate) fn is_dark(&self) -> bool {
        self.idle_since.is_none() && self.standby == 0
    }

    pub(crate) fn wake(&mut self, io: &mut Io<'_>, setup: &Setup) {
        self.idle_since = Some(io.now());
        self.apply(io, setup);
    }

    pub(crate) fn deadline(&self, setup: &Setup) -> Option<Instant> {
        let since = self.idle_since.filter(|_| setup.has_standby() && self.idle > 0)?;
        Some(since.after(u64::from(self.idle) * setup.pick([1000, 5, 10])))
    }

    pub(crate) fn rest(&mut self, io: &mut Io<'_>, setup: &Setup) {
        self.idle_since = None;
        self.apply(io, setup);
    }

    fn apply(&self, io: &mut Io<'_>, setup: &Setup) {
        io.set_backlight((1000 * u32::from(self.level()) / u32::from(full(setup))) as u16);
    }
}

fn full(setup: &Setup) -> u8 {
    setup.pick([0x40, 100, 100])
}
