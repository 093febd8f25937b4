//! The host behind `panel demo`: the front panel of a simulated climate chamber.
//!
//! A [`Host`] plays the microcontroller on the far end of the wire. It does no I/O and reads no
//! clock: the caller passes the time in and carries the bytes to a panel.
//!
//! ```
//! use panel_core::dialect::DWIN_HMI;
//! use panel_demo::Host;
//!
//! let mut host = Host::new(&DWIN_HMI).unwrap();
//! let whole_screen = host.start();
//! let changes = host.tick(Host::TICK_MILLIS);
//! assert!(changes.len() < whole_screen.len());
//! ```

mod chamber;
mod encoder;
mod geometry;
mod layout;
mod opcodes;
mod overview;
mod patch;
mod theme;
mod widgets;

use panel_core::dialect::Dialect;

use crate::encoder::Encoder;
use crate::layout::Layout;
use crate::opcodes::Opcodes;
use crate::overview::Overview;

/// Draws the demo on a panel of the dialect's default size.
///
/// Every batch of bytes is whole frames and sets its own colours, so another host's frames may
/// come between two batches.
pub struct Host {
    dialect: &'static Dialect,
    opcodes: &'static Opcodes,
    page: Option<Overview>,
}

impl Host {
    /// How often [`tick`](Self::tick) has something new to draw.
    pub const TICK_MILLIS: u64 = 125;

    /// A host that speaks `dialect`, if the demo knows how to.
    pub fn new(dialect: &'static Dialect) -> Option<Self> {
        Some(Self { dialect, opcodes: Opcodes::of(dialect.name)?, page: None })
    }

    /// The bytes that draw the whole screen as it is at time zero.
    pub fn start(&mut self) -> Vec<u8> {
        self.page = None;
        self.tick(0)
    }

    /// The bytes that bring the screen up to `millis` after the start. The picture depends on
    /// that time alone, so ticks may be late or missed.
    pub fn tick(&mut self, millis: u64) -> Vec<u8> {
        let mut out: Encoder = Encoder::new(self.opcodes);
        let page: &mut Overview = self.page.get_or_insert_with(|| {
            Overview::open(&mut out, &Layout::new(self.dialect.profile.size), self.dialect.name)
        });
        page.update(&mut out, millis);
        out.finish()
    }
}
