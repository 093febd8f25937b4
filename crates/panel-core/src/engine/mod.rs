//! Carries operations out. It never asks which dialect it serves.
//!
//! Each concern is a module with its own part of [`State`] and its own methods on [`Engine`].

mod animations;
mod barcode;
mod blit;
mod buzzer;
mod calendar;
mod calibration;
mod captions;
mod controls;
mod correction;
mod definitions;
mod drawing;
mod flash;
mod glyphs;
mod keys;
mod light;
mod link;
mod modal;
mod number;
mod overlays;
mod pictures;
mod pins;
mod pointer;
mod qr;
mod ram;
mod scripts;
mod system;
mod tables;
mod text;
mod timers;
mod touch;
mod upload;
mod view;
mod widgets;

use crate::built;
use crate::dialect::{Dialect, List, Profile};
use crate::drawn::Source;
use crate::op::Op;
use crate::raster::Canvas;
use crate::surface::Device;
use crate::wire::Format;
use crate::{Area, Board, Fault, Instant, Settings, Size, Storage};

/// What outlives a restart.
pub(crate) struct Module {
    dialect: &'static Dialect,
    size: Option<Size>,
    pub(crate) settings: Settings,
    pub(crate) now: Instant,
    origin: link::Origin,
    adjustment: Option<calendar::Adjustment>,
    correction: correction::Correction,
}

impl Module {
    pub(crate) const fn new(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            size: None,
            settings: Settings::new(),
            now: Instant::from_millis(0),
            origin: link::Origin::NONE,
            adjustment: None,
            correction: correction::Correction::NONE,
        }
    }
}

/// What a power cut loses.
pub(crate) struct State {
    pub(crate) screen: Area,
    format: Format,
    palette: drawing::Palette,
    text: text::Typesetting,
    view: view::View,
    backdrop: pictures::Backdrop,
    upload: Option<upload::Upload>,
    /// Whether the host has shaken hands.
    greeted: bool,
    /// Whether replies are held back.
    muted: bool,
    /// How many definitions are running inside each other.
    depth: u8,
    restarting: bool,
    controls: controls::Controls,
    sprite: pointer::Sprite,
    finger: touch::Finger,
    keypad: keys::Keypad,
    modal: modal::Modal,
    widgets: widgets::Widgets,
    overlays: overlays::Overlays,
    calendar: calendar::Calendar,
    scripts: scripts::Scripts,
    animations: animations::Animations,
    pub(crate) light: light::Light,
    buzzer: buzzer::Buzzer,
    pins: pins::Pins,
}

impl State {
    /// A function of its own, so that the new state is off the stack again before anything is drawn.
    #[inline(never)]
    fn reset(&mut self, profile: &Profile) {
        *self = Self::new(profile);
    }

    #[inline(always)]
    pub(crate) const fn new(profile: &Profile) -> Self {
        Self {
            screen: Area::EMPTY,
            format: Format::new(profile.framing),
            palette: drawing::Palette { foreground: profile.foreground, background: profile.background },
            text: text::Typesetting::new(),
            view: view::View::new(),
            backdrop: pictures::Backdrop::new(profile.background),
            upload: None,
            greeted: false,
            muted: false,
            depth: 0,
            restarting: false,
            controls: controls::Controls::new(),
            sprite: pointer::Sprite::new(),
            finger: touch::Finger::new(profile.touch),
            keypad: keys::Keypad::new(),
            modal: modal::Modal::Closed,
            widgets: widgets::Widgets::new(),
            overlays: overlays::Overlays::new(),
            calendar: calendar::Calendar::new(),
            scripts: scripts::Scripts::new(),
            animations: animations::Animations::new(),
            light: light::Light::new(),
            buzzer: buzzer::Buzzer::new(),
            pins: pins::Pins::new(),
        }
    }
}

/// Working memory for one operation at a time, kept off the stack.
pub(crate) struct Scratch([u16; Self::WORDS]);

impl Scratch {
    /// Two QR codes of the largest version, or else some rows of a glyph.
    const WORDS: usize = built::room(built::QR_CODES, qr::BUFFER, 128);

    pub(crate) const fn new() -> Self {
        Self([0; Self::WORDS])
    }

    fn bytes(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// A panel's parts, borrowed for one call.
pub(crate) struct Engine<'a> {
    pub(crate) surface: &'a mut dyn Device,
    pub(crate) storage: &'a mut dyn Storage,
    pub(crate) board: &'a mut dyn Board,
    pub(crate) module: &'a mut Module,
    pub(crate) state: &'a mut State,
    pub(crate) scratch: &'a mut Scratch,
}

/// Whether an operation was carried out as sent.
type Outcome = Result<(), Fault>;

impl Engine<'_> {
    // The larger handlers are never inlined here, or every operation would pay for the stack of all.
    fn execute(&mut self, op: Op<'_>) -> Outcome {
        match op {
            Op::Nothing => Ok(()),
            Op::Draw(op) => self.draw(op),
            Op::Text(op) => self.typeset(op),
            Op::Picture(op) => self.busy(|engine| engine.picture(op)),
            Op::Memory(op) => self.busy(|engine| engine.memory(op)),
            Op::Input(op) => self.input(op),
            Op::Peripheral(op) => self.peripheral(op),
            Op::Time(op) => self.time(op),
            Op::Widget(op) => self.widget(op),
            Op::Call(call) => self.call(call),
            Op::Control(op) => self.control(op),
            Op::System(op) => self.system(op),
        }
    }

    /// Does slow work with the BUSY signal raised.
    fn busy(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.board.set_busy(true);
        let outcome = work(self);
        self.board.set_busy(false);
        outcome
    }

    fn profile(&self) -> &'static Profile {
        &self.module.dialect.profile
    }

    /// Runs every whole group of `list`, and returns the first fault.
    fn each<T>(&mut self, list: List<'_, T>, mut run: impl FnMut(&mut Self, T) -> Outcome) -> Outcome {
        let mut outcome = Ok(());
        for group in list {
            outcome = outcome.and(group.and_then(|group| run(self, group)));
        }
        outcome
    }

    /// Runs `draw` on a canvas that can change `area` only.
    fn paint(&mut self, area: Area, draw: impl FnOnce(&mut Canvas<'_>)) -> Outcome {
        self.paint_as(Source::Pixels, area, draw)
    }

    /// Like [`Self::paint`], for something that watchers can be told more of.
    fn paint_as(&mut self, source: Source<'_>, area: Area, draw: impl FnOnce(&mut Canvas<'_>)) -> Outcome {
        let mut canvas = canvas(self.surface, area);
        draw(&mut canvas);
        let outcome = canvas.finish();
        self.note_drawn(source, area);
        outcome
    }

    /// Tells watchers that `area` has been drawn on.
    #[cfg(feature = "trace")]
    fn note_drawn(&mut self, source: Source<'_>, area: Area) {
        let Some(frame) = &self.surface.memory() else { return };
        let area = area.intersection(frame.area());
        if !area.is_empty() {
            self.board.observe(crate::Note::Drawn(crate::Drawn { area, source, frame }));
        }
    }

    #[cfg(not(feature = "trace"))]
    #[inline(always)]
    fn note_drawn(&mut self, _source: Source<'_>, _area: Area) {}
}

fn canvas(surface: &mut dyn Device, area: Area) -> Canvas<'_> {
    if surface.memory().is_none() {
        return Canvas::on_device(surface).clipped(area);
    }
    surface.memory().map_or_else(|| Canvas::in_memory(&mut [], Area::EMPTY), |frame| frame.canvas(area))
}
