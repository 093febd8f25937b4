//! The host of the climate chamber, which draws all of its screen itself.

use panel_core::dialect::Dialect;
use panel_core::{Key, PictureId};

use crate::artwork::{ARTWORKS, Artwork, Atlas};
use crate::encoder::Encoder;
use crate::finger::Finger;
use crate::layout::Layout;
use crate::model::{ButtonAction, Model};
use crate::opcodes::Opcodes;
use crate::pages::Screen;
use crate::reports::{Report, Reports};

/// The chamber has been running for a while, so the trend is full from the first moment.
const HEAD_START_MILLIS: u64 = 9_294_500;
const CLICK_MILLIS: u16 = 30;

pub(crate) struct Host {
    opcodes: &'static Opcodes,
    layout: Layout,
    reports: Reports,
    finger: Finger,
    model: Model,
    screen: Option<Screen>,
}

impl Host {
    pub(crate) fn new(dialect: &'static Dialect) -> Option<Self> {
        let opcodes = Opcodes::of(dialect.name)?;
        Some(Self {
            opcodes,
            layout: Layout::new(dialect.profile.size),
            reports: Reports::default(),
            finger: Finger::new(opcodes.reports_release),
            model: Model::new(),
            screen: None,
        })
    }

    pub(crate) fn pictures(&self) -> Vec<(Key, Vec<u8>)> {
        let atlas = Atlas::new(&self.layout);
        let record = |artwork: &Artwork| {
            let id = PictureId { album: self.opcodes.cut.album(), number: artwork.number };
            (Key::Picture(id), atlas.record(artwork))
        };
        ARTWORKS.iter().map(record).collect()
    }

    pub(crate) fn start(&mut self) -> Vec<u8> {
        self.screen = None;
        self.tick(0)
    }

    pub(crate) fn tick(&mut self, millis: u64) -> Vec<u8> {
        let mut out = Encoder::new(self.opcodes);
        self.draw(&mut out, millis.saturating_add(HEAD_START_MILLIS));
        out.finish()
    }

    pub(crate) fn receive(&mut self, bytes: &[u8], millis: u64) -> Vec<u8> {
        let now = millis.saturating_add(HEAD_START_MILLIS);
        let mut out = Encoder::new(self.opcodes);
        for &byte in bytes {
            match self.reports.push(byte) {
                Some(Report::Press(at)) => {
                    let under = self.screen.as_ref().and_then(|screen| screen.action_at(at));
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

    fn perform(&mut self, out: &mut Encoder, action: ButtonAction, now: u64) {
        out.beep(CLICK_MILLIS);
        self.model.apply(action, now);
        if let ButtonAction::Backlight(_) = action {
            out.backlight(self.model.backlight);
        }
        self.draw(out, now);
    }

    fn draw(&mut self, out: &mut Encoder, now: u64) {
        let screen = self.screen.get_or_insert_with(|| {
            out.enable_touch();
            out.backlight(self.model.backlight);
            Screen::open(out, &self.layout, self.opcodes.dialect, self.model.tab)
        });
        screen.update(out, &self.layout, &self.model, self.finger.pressed(now), now);
    }
}
