//! What holds for every dialect, on seeded random traffic. A failure names its dialect and seed.

mod host;
#[path = "../support/mod.rs"]
mod support;

use std::convert::Infallible;

use embedded_graphics_core::pixelcolor::Rgb565;
use embedded_graphics_core::prelude::{DrawTarget, IntoStorage, OriginDimensions, Pixel};
use panel_core::dialect::{self, Dialect};
use panel_core::op::Op;
use panel_core::*;

use host::Host;
use support::{Flash, Probe};

const SIZE: Size = Size::new(96, 64);
const START: Instant = Instant::from_millis(0);
const PICTURES: &[(u16, u16)] = &[(96, 64), (96, 64), (20, 30), (130, 70)];

type Buffered = Panel<Framebuffer<Vec<u16>>, Flash, Probe>;

/// A display that can only be written.
struct Glass(Vec<u16>);

impl OriginDimensions for Glass {
    fn size(&self) -> Size {
        SIZE
    }
}

impl DrawTarget for Glass {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(at, color) in pixels {
            assert!(
                (0..SIZE.width as i32).contains(&at.x) && (0..SIZE.height as i32).contains(&at.y),
                "{at:?}"
            );
            self.0[at.y as usize * SIZE.width as usize + at.x as usize] = color.into_storage();
        }
        Ok(())
    }
}

fn power_up(dialect: &'static Dialect) -> Buffered {
    power_up_on(dialect, Framebuffer::new, PICTURES)
}

fn power_up_on<S: Surface>(
    dialect: &'static Dialect,
    surface: fn(Vec<u16>) -> S,
    pictures: &[(u16, u16)],
) -> Panel<S, Flash, Probe> {
    let mut config = Config::new(dialect);
    config.size = Some(SIZE);
    let mut flash = Flash::default();
    for (number, &(width, height)) in pictures.iter().enumerate() {
        let mut record = PictureHeader::new(width, height).to_bytes().to_vec();
        record.extend((0..width * height).flat_map(|at| (at + 9000 * number as u16).to_le_bytes()));
        flash = flash.with(Key::Picture(PictureId::main(number as u16)), &record);
    }
    Panel::new(config, surface(vec![0; config.pixels()]), flash, Probe::new(dialect), START)
}

fn picture(panel: &mut Buffered) -> Vec<u16> {
    let width = panel.size().width as usize;
    let mut pixels = vec![0; width * panel.size().height as usize];
    for (y, row) in pixels.chunks_mut(width).enumerate() {
        panel.read_row(Point::new(0, y as i32), row);
    }
    pixels
}

fn sessions(seeds: u64, session: impl Fn(&'static Dialect, Host, &str)) {
    for &dialect in dialect::ALL {
        for seed in 0..seeds {
            let name = format!("{}, seed {seed}", dialect.name);
            println!("{name}");
            session(dialect, Host::new(dialect, seed), &name);
        }
    }
}

/// Some frames, of which one in ten is damaged.
fn burst(host: &mut Host) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..host.rng.u8(1..6) {
        let body = host.body(|_| true);
        let mut frame = host.wrap(&body);
        if host.rng.u8(..10) == 0 {
            host.damage(&mut frame);
        }
        bytes.extend(frame);
    }
    bytes
}

fn draws(op: &Op<'_>) -> bool {
    matches!(op, Op::Draw(_) | Op::Text(_) | Op::Picture(_) | Op::Call(_))
}

#[test]
fn the_host_reaches_most_commands() {
    sessions(1, |dialect, mut host, name| {
        let opcodes: std::collections::BTreeSet<u8> = (0..2000).map(|_| host.body(|_| true)[0]).collect();
        // Some never decode, such as the eight undocumented downloads of xinyanfei.
        assert!(opcodes.len() * 10 >= dialect.commands.len() * 8, "{name}: {opcodes:02X?}");
    });
}

#[test]
fn nothing_panics_and_no_timer_stays_due() {
    sessions(40, |dialect, mut host, name| {
        let mut panel = power_up(dialect);
        let mut now = START;
        for _ in 0..60 {
            let at = Point::new(host.rng.i32(-8..120), host.rng.i32(-8..80));
            match host.rng.u8(..16) {
                0 => panel.touch(Touch::Press(at), now),
                1 => panel.touch(Touch::Move(at), now),
                2 => panel.touch(Touch::Release, now),
                3 => panel.key(host.rng.u8(..), host.rng.bool(), now),
                4 => panel.restart(now),
                _ => panel.receive_all(&burst(&mut host), now),
            }
            now = now.after(host.rng.choice([0, 1, 20, 20, 700, 60_000, 1 << 40]).unwrap());
            panel.tick(now);
            assert!(panel.deadline().is_none_or(|due| due > now), "{name}");
        }
        picture(&mut panel);
        assert!(!panel.board().frames.is_empty(), "{name}");
    });
}

#[test]
fn any_split_gives_the_same_result() {
    sessions(25, |dialect, mut host, name| {
        let bursts: Vec<Vec<u8>> = (0..12).map(|_| burst(&mut host)).collect();
        let mut outcome = |longest: Option<usize>| {
            let mut panel = power_up(dialect);
            let mut now = START;
            for mut bytes in bursts.iter().map(Vec::as_slice) {
                while !bytes.is_empty() {
                    let length =
                        longest.map_or(bytes.len(), |most| host.rng.usize(1..=most.min(bytes.len())));
                    panel.receive_all(bytes.split_off(..length).unwrap(), now);
                }
                now = now.after(20);
                panel.tick(now);
            }
            panel.end_of_input();
            let probe = std::mem::take(panel.board_mut());
            let flash = std::mem::take(panel.storage_mut());
            (
                probe.frames,
                probe.faults,
                probe.sent,
                probe.rates,
                flash.records,
                flash.user,
                picture(&mut panel),
            )
        };
        let whole = outcome(None);
        for longest in [1, 24] {
            assert!(outcome(Some(longest)) == whole, "{name}, in pieces of up to {longest}");
        }
    });
}

#[test]
fn a_write_only_display_shows_what_a_framebuffer_does() {
    sessions(25, |dialect, mut host, name| {
        // Pictures are what a bottom layer holds, and a write-only display has none.
        let pictures = if dialect.profile.layered { &[] } else { PICTURES };
        let glass = || power_up_on(dialect, |pixels| WriteOnly(Glass(pixels)), pictures);
        let mut buffered = power_up_on(dialect, Framebuffer::new, pictures);
        let mut direct = glass();
        let mut scout = glass();
        let mut now = START;
        for _ in 0..30 {
            let body = host.body(draws);
            let frame = host.wrap(&body);
            scout.receive_all(&frame, now);
            scout.tick(now.after(20));
            // A frame reports only its first fault, so a bad group can hide one that reads pixels.
            let may_read = |fault: &Fault| matches!(fault, Fault::NeedsFramebuffer | Fault::OutOfRange(..));
            if std::mem::take(&mut scout.board_mut().faults).iter().any(may_read) {
                continue;
            }
            buffered.receive_all(&frame, now);
            direct.receive_all(&frame, now);
            now = now.after(20);
            buffered.tick(now);
            direct.tick(now);
            // Over a bottom layer, black is a hole.
            let agree = |(&seen, &written)| seen == written || (dialect.profile.layered && written == 0);
            assert!(
                picture(&mut buffered).iter().zip(&direct.surface_mut().0.0).all(agree),
                "{name}: {body:02X?}"
            );
            assert_eq!(buffered.board().sent, direct.board().sent, "{name}: {body:02X?}");
        }
    });
}

/// There is no silence to help: the frames follow the damage at once.
#[test]
fn the_second_frame_after_damage_arrives() {
    sessions(300, |dialect, mut host, name| {
        let bodies: Vec<Vec<u8>> = (0..5).map(|_| host.body(draws)).collect();
        let mut frames: Vec<Vec<u8>> = bodies.iter().map(|body| host.wrap(body)).collect();
        host.damage(&mut frames[0]);
        let mut panel = power_up(dialect);
        panel.receive_all(&frames.concat(), START);
        panel.tick(START.after(20));
        let arrived = &panel.board().frames;
        assert!(arrived.ends_with(&bodies[2..]), "{name}: sent {frames:02X?}, got {arrived:02X?}");
    });
}
