//! The host behind `panel demo`: the front panel of a simulated climate chamber.
//!
//! A [`Host`] plays the microcontroller on the far end of the wire. It does no I/O and reads no
//! clock: the caller passes the time in and carries the bytes to a panel and back.
//!
//! ```
//! use panel_core::dialect::DWIN_HMI;
//! use panel_demo::Host;
//!
//! let mut host = Host::new(&DWIN_HMI).unwrap();
//! let whole_screen = host.start();
//! let changes = host.tick(Host::TICK_MILLIS);
//! assert!(changes.len() < whole_screen.len());
//!
//! // The panel reports a press at (384, 24), on the second tab.
//! let next_page = host.receive(b"\xAA\x73\x01\x80\x00\x18\xCC\x33\xC3\x3C", 200);
//! assert!(next_page.windows(9).any(|text| text == b"BACKLIGHT"));
//! ```

mod artwork;
mod chamber;
mod encoder;
mod finger;
mod geometry;
mod layout;
mod model;
mod opcodes;
mod pages;
mod patch;
mod reports;
mod theme;
mod widgets;

use panel_core::dialect::Dialect;
use panel_core::{Key, PictureId};

use crate::artwork::{ARTWORKS, Artwork, Sheet};
use crate::encoder::Encoder;
use crate::finger::Finger;
use crate::layout::Layout;
use crate::model::{Action, Model};
use crate::opcodes::Opcodes;
use crate::pages::Screen;
use crate::reports::{Report, Reports};

/// The chamber has been running for a while, so the trend is full from the first moment.
const HEAD_START_MILLIS: u64 = 9_294_500;
const CLICK_MILLIS: u16 = 30;

/// Runs the demo on a panel with the dialect's default size and factory settings.
///
/// Every batch of bytes is whole frames and sets its own colours, so another host's frames may
/// come between two batches.
pub struct Host {
    opcodes: &'static Opcodes,
    layout: Layout,
    reports: Reports,
    finger: Finger,
    model: Model,
    screen: Option<Screen>,
}

impl Host {
    /// How often [`tick`](Self::tick) has something new to draw.
    pub const TICK_MILLIS: u64 = 125;

    /// A host that speaks `dialect`, if the demo knows how to.
    pub fn new(dialect: &'static Dialect) -> Option<Self> {
        let opcodes: &'static Opcodes = Opcodes::of(dialect.name)?;
        Some(Self {
            opcodes,
            layout: Layout::new(dialect.profile.size),
            reports: Reports::default(),
            finger: Finger::new(opcodes.reports_release),
            model: Model::new(),
            screen: None,
        })
    }

    /// The records that the panel's storage must hold, as if the vendor's tool had downloaded them.
    pub fn pictures(&self) -> Vec<(Key, Vec<u8>)> {
        let sheet: Sheet = Sheet::new(&self.layout);
        let record = |artwork: &Artwork| -> (Key, Vec<u8>) {
            let id: PictureId = PictureId { album: self.opcodes.cut.album(), number: artwork.number };
            (Key::Picture(id), sheet.record(artwork))
        };
        ARTWORKS.iter().map(record).collect()
    }

    /// The bytes that set the module up and draw the whole screen as it is at time zero.
    pub fn start(&mut self) -> Vec<u8> {
        self.screen = None;
        self.tick(0)
    }

    /// The bytes that bring the screen up to `millis` after the start. Ticks may be late or missed.
    pub fn tick(&mut self, millis: u64) -> Vec<u8> {
        let mut out: Encoder = Encoder::new(self.opcodes);
        self.draw(&mut out, millis.saturating_add(HEAD_START_MILLIS));
        out.finish()
    }

    /// Takes bytes from the panel, split anywhere, and returns the answer to the touches in them.
    pub fn receive(&mut self, bytes: &[u8], millis: u64) -> Vec<u8> {
        let now: u64 = millis.saturating_add(HEAD_START_MILLIS);
        let mut out: Encoder = Encoder::new(self.opcodes);
        for &byte in bytes {
            match self.reports.push(byte) {
                Some(Report::Press(at)) => {
                    let under: Option<Action> = self
                        .screen
                        .as_ref()
                        .and_then(|screen: &Screen| -> Option<Action> { screen.action_at(at) });
                    if let Some(action) = self.finger.press(under, now) {
                        self.perform(&mut out, action, now);
                    }
                }
                Some(Report::Release) => self.finger.release(),
                None => {}
            }
        }
        out.finish()
    }

    fn perform(&mut self, out: &mut Encoder, action: Action, now: u64) {
        out.beep(CLICK_MILLIS);
        self.model.apply(action, now);
        if let Action::Backlight(_) = action {
            out.backlight(self.model.backlight);
        }
        self.draw(out, now);
    }

    fn draw(&mut self, out: &mut Encoder, now: u64) {
        let screen: &mut Screen = self.screen.get_or_insert_with(|| -> Screen {
            out.enable_touch();
            out.backlight(self.model.backlight);
            Screen::open(out, &self.layout, self.opcodes.dialect, self.model.tab)
        });
        screen.update(out, &self.layout, &self.model, self.finger.pressed(now), now);
    }
}
