//! A display with no framebuffer shows the same as one with, until a command has to read pixels.

use std::collections::BTreeSet;
use std::convert::Infallible;

use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::prelude::*;
use panel_assets::{Screenshot, Store};
use panel_core::{Board, Color, Diagnostic, Fault, Framebuffer, Instant, Panel, Surface, WriteOnly};
use panel_replay::{Action, Format, Steps};

use crate::directives::Directives;
use crate::{Case, cases};

/// Panics on a pixel that is off the glass.
struct Glass(Size, Vec<u16>);

impl OriginDimensions for Glass {
    fn size(&self) -> Size {
        self.0
    }
}

impl DrawTarget for Glass {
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
struct Wires {
    sent: Vec<u8>,
    ram: Vec<u8>,
    lacks_memory: bool,
}

impl Board for Wires {
    fn send(&mut self, bytes: &[u8]) {
        self.sent.extend(bytes);
    }

    fn ram(&mut self) -> &mut [u8] {
        &mut self.ram
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.lacks_memory |=
            diagnostic.fault == Fault::NeedsFramebuffer || diagnostic.to_string().contains("bottom layer");
    }
}

fn step<S: Surface>(panel: &mut Panel<S, Store, Wires>, action: &Action, now: Instant) {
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
}

/// Whether the pictures agree after each step, up to the first diagnostic that says they cannot. Replies must.
fn agrees(case: &Case) -> bool {
    let transcript = std::fs::read_to_string(case.path()).unwrap();
    let Directives { mut config, assets, .. } = Directives::parse(case.dialect(), &transcript).unwrap();
    let [first, second] = [(); 2].map(|()| case.store(assets.as_deref(), &mut config).unwrap());
    let wires = || Wires { ram: vec![0; config.dialect.profile.ram], ..Wires::default() };
    let mut now = Instant::default();
    let mut whole = Panel::new(config, Framebuffer::new(vec![0; config.pixels()]), first, wires(), now);
    let glass = Glass(whole.size(), vec![0; (whole.size().width * whole.size().height) as usize]);
    let mut bare = Panel::new(config, WriteOnly(glass), second, wires(), now);
    let mut same = true;
    for action in Steps::with_format(transcript.as_bytes(), Format::Transcript)
        .unwrap()
        .map(|step| step.unwrap().action)
    {
        if let Action::Wait(millis) = action {
            now = now.after(millis);
        }
        step(&mut whole, &action, now);
        step(&mut bare, &action, now);
        // The board, not the core, turns or resizes a display like this.
        if bare.board().lacks_memory || whole.size() != bare.size() {
            break;
        }
        assert_eq!(whole.board().sent, bare.board().sent, "{}", case.name());
        if !whole.take_damage().is_empty() {
            same &= Screenshot::capture(&mut whole)
                == Screenshot::from_pixels(bare.size(), bare.surface_mut().0.1.clone());
        }
    }
    same
}

#[test]
fn only_blending_and_overlays_look_different() {
    let different: BTreeSet<_> =
        cases().unwrap().iter().filter(|case| !agrees(case)).map(|case| case.name().to_owned()).collect();
    assert_eq!(different, BTreeSet::from(DIFFERENT.map(String::from)));
}

/// The first closes an overlay, beneath which only the page can be restored. The rest have pictures
/// that are partly transparent, whose pixels are either drawn or not.
const DIFFERENT: [&str; 8] = [
    "brilliant/own-screens",
    "brilliant/pictures",
    "chunfung/cuts",
    "dwin-hmi/cuts",
    "levetop-framed/pictures",
    "levetop-framed/placed-pictures",
    "levetop/pictures",
    "xinyanfei/cuts",
];
