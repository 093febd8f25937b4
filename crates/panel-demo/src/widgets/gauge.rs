//! A round dial with a ring of lit segments and a needle.

use super::{Field, Name, titled_card};
use crate::canvas::Canvas;
use crate::encoder::{Encoder, text_width};
use crate::geometry::Rect;
use crate::patch::Patch;
use crate::theme::{AMBER, BRIGHT, CAPTION, CARD, CYAN, Color, GREEN, MUTED, RED, TITLE, TRACK};

const RADIUS: u16 = 88;
const RING_WIDTH: f32 = 12.0;
const TICK_RADIUS: f32 = 68.0;
const NEEDLE_LENGTH: f32 = 60.0;
/// The dial spans this angle, centred on straight up.
const SWEEP: f32 = 240_f32.to_radians();
const SEGMENTS: f32 = 30.0;
const DIVISIONS: f32 = 6.0;
const SCALE_COLORS: [Color; 5] = [CYAN, GREEN, GREEN, AMBER, RED];

pub(crate) struct Gauge {
    full_scale: f64,
    dial: Patch,
    figure: Field,
}

impl Gauge {
    pub(crate) fn new(out: &mut Encoder, area: Rect, title: Name, full_scale: f64) -> Self {
        titled_card(out, area, title);
        let dial = area.part(area.width / 2 - RADIUS, 36, 2 * RADIUS + 1, RADIUS * 3 / 2 + 2);
        let (x, y) = dial.at(RADIUS, RADIUS);
        // The hub's hollow centre is never repainted, so its pin is drawn once.
        out.circle(GREEN, (x, y), 1);
        for (centre, mark) in [(x - 72, "0".to_owned()), (x + 72, full_scale.to_string())] {
            out.text(CAPTION, (centre - text_width(CAPTION, &mark) / 2, dial.bottom() + 4), &mark);
        }
        let figure = Field::new((x - text_width(TITLE, "0000") / 2, y + 36), TITLE);
        Self { full_scale, dial: Patch::new(dial, CARD), figure }
    }

    pub(crate) fn show(&mut self, out: &mut Encoder, needle: f64, figure: f64) {
        let share = (needle / self.full_scale) as f32;
        let direction = ((share - 0.5) * SWEEP).sin_cos();
        self.dial.paint(out, |x, y| {
            let right = f32::from(x) - f32::from(RADIUS);
            let up = f32::from(RADIUS) - f32::from(y);
            let radius = right.hypot(up);
            if radius > NEEDLE_LENGTH + 2.0 {
                scale(radius, right.atan2(up) / SWEEP + 0.5, share)
            } else {
                let pointer = CARD.under(BRIGHT, outside_needle(right, up, direction));
                pointer.under(BRIGHT, radius - 8.0).under(CARD, radius - 4.5)
            }
        });
        self.figure.show(out, format!("{figure:4.0}"));
    }
}

/// The ring and its ticks at `radius`, and at `place` from 0 to 1 along the dial.
fn scale(radius: f32, place: f32, share: f32) -> Color {
    let pixels_along = SWEEP * radius;
    let tick = (place * DIVISIONS).round().clamp(0.0, DIVISIONS) / DIVISIONS;
    let outside_tick = ((place - tick).abs() * pixels_along - 0.8).max((radius - TICK_RADIUS).abs() - 3.0);

    let segment = ((place * SEGMENTS).floor().clamp(0.0, SEGMENTS - 1.0) + 0.5) / SEGMENTS;
    let beside = ((place - segment).abs() - 0.5 / SEGMENTS) * pixels_along + 1.2;
    let off_ring = (radius - f32::from(RADIUS) + RING_WIDTH / 2.0).abs() - RING_WIDTH / 2.0;
    let color = if segment <= share { Color::ramp(&SCALE_COLORS, segment) } else { TRACK };
    CARD.under(MUTED, outside_tick).under(color, beside.max(off_ring))
}

/// How far a point lies outside the needle, which tapers from the hub.
fn outside_needle(right: f32, up: f32, (sine, cosine): (f32, f32)) -> f32 {
    let along = right * sine + up * cosine;
    let across = right * cosine - up * sine;
    let nearest = along.clamp(0.0, NEEDLE_LENGTH);
    (along - nearest).hypot(across) - (3.2 - 2.4 * nearest / NEEDLE_LENGTH)
}
