//! A display with no framebuffer shows the same as one with, until a command has to read pixels.

use std::collections::BTreeSet;
use std::convert::Infallible;

use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::prelude::*;
use panel_assets::{Screenshot, Store};
use panel_core::{
    AnyProtocol, Board, Color, Diagnostic, Fault, Framebuffer, Instant, Panel, Surface, WriteOnly,
};
use panel_replay::{Action, Format, Steps};

use crate::{Case, cases};

/// A display that panics on a pixel outside it.
struct StrictDisplay(Size, Vec<u16>);

impl OriginDimensions for StrictDisplay {
    fn size(&self) -> Size {
        self.0
    }
}

impl DrawTarget for StrictDisplay {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(at, color) in pixels {
            assert!(self.bounding_box().contains(at));
            self.1[at.y as usize * self.0.width as usize + at.x as usize] = Color::from(color).0;
        }
        Ok(())
    }
}

#[derive(Default)]
struct RecordingBoard {
    sent: Vec<u8>,
    ram: Vec<u8>,
    needs_framebuffer: bool,
}

impl Board for RecordingBoard {
    fn send(&mut self, bytes: &[u8]) {
        self.sent.extend(bytes);
    }

    fn ram(&mut self) -> &mut [u8] {
        &mut self.ram
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.needs_framebuffer |=
            diagnostic.fault == Fault::NeedsFramebuffer || diagnostic.to_string().contains("bottom layer");
    }
}

fn step<S: Surface>(panel: &mut Panel<S, Store, RecordingBoard, AnyProtocol>, action: &Action, now: Instant) {
    while let Some(due) = panel.deadline().filter(|&due| due <= now) {
        panel.tick(due);
    }
    match *action {
        Action::Send(ref bytes) => panel.receive_all(bytes, now),
        Action::Touch(touch) => panel.touch(touch, now),
        Action::Key { number, down } => panel.key(number, down, now),
        Action::Restart => panel.restart(now),
        _ => {}
    }
    panel.settle();
}

/// Whether both kinds of display show the same after each step, until a command needs a framebuffer.
/// Panics if their replies differ.
fn pictures_match(case: &Case) -> bool {
    let transcript = std::fs::read_to_string(case.path()).unwrap();
    let config = case.module().unwrap().config;
    let [first, second] = [(); 2].map(|()| case.module().unwrap().store);
    let board = || RecordingBoard { ram: vec![0; config.dialect.profile.ram], ..RecordingBoard::default() };
    let mut now = Instant::default();
    let mut buffered = Panel::open(config, Framebuffer::new(vec![0; config.pixels()]), first, board(), now);
    let display =
        StrictDisplay(buffered.size(), vec![0; (buffered.size().width * buffered.size().height) as usize]);
    let mut write_only = Panel::open(config, WriteOnly(display), second, board(), now);
    let mut same = true;
    for action in Steps::with_format(transcript.as_bytes(), Format::Transcript)
        .unwrap()
        .map(|step| step.unwrap().action)
    {
        if let Action::Wait(millis) = action {
            now = now.after(millis);
        }
        step(&mut buffered, &action, now);
        step(&mut write_only, &action, now);
        // The board, not the core, turns or resizes a display like this.
        if write_only.board().needs_framebuffer || buffered.size() != write_only.size() {
            break;
        }
        assert_eq!(buffered.board().sent, write_only.board().sent, "{}", case.name());
        if !buffered.take_damage().is_empty() {
            same &= Screenshot::capture(&mut buffered)
                == Screenshot::from_pixels(write_only.size(), write_only.surface_mut().0.1.clone());
        }
    }
    same
}

#[test]
fn only_blending_and_overlays_look_different() {
    let different: BTreeSet<_> = cases()
        .unwrap()
        .iter()
        .filter(|case| !pictures_match(case))
        .map(|case| case.name().to_owned())
        .collect();
    assert_eq!(different, BTreeSet::from(DIFFERENT.map(String::from)));
}

/// These have a picture or a glyph that is partly transparent, whose pixels are either drawn or not; an overlay,
/// beneath which only the page can be restored; or pages that slide, which takes reading pixels.
const DIFFERENT: [&str; 29] = [
    "brilliant/own-screens",
    "brilliant/pictures",
    "brilliant/refresh",
    "chunfung/cuts",
    "chunfung/first-touch",
    "chunfung/held-areas",
    "dwin-dgus/text",
    "dwin-hmi/cuts",
    "levetop-framed/beneath",
    "levetop-framed/gallery",
    "levetop-framed/icon-pages",
    "levetop-framed/pictures",
    "levetop-framed/placed-pictures",
    "levetop/beneath",
    "levetop/gallery",
    "levetop/icon-pages",
    "levetop/pictures",
    "levetop/sliding-pages",
    "nextion/input",
    "nextion/memory",
    "nextion/parts",
    "nextion/parts-compiled",
    "nextion/parts-flat",
    "nextion/pictures",
    "nextion/results",
    "nextion/scripts",
    "nextion/sleep",
    "nextion/values",
    "xinyanfei/cuts",
];
