//! The vase on the bed, growing under the nozzle.

use super::job::{HEIGHT_MM, Job, radius};
use super::wire::Batch;
use crate::geometry::Rect;
use crate::patch::Patch;
use crate::theme::{AMBER, BACKDROP, BRIGHT, CARD, CYAN, Color, GRID, MUTED, TRACK, VIOLET};

const PIXELS_PER_MM: f32 = 1.2;
const BED_THICKNESS: u16 = 5;
const FLUTES: f32 = 11.0;
/// In radians for each millimetre of height.
const TWIST: f32 = 0.016;
/// Few shades keep the rectangles large.
const SHADES: f32 = 10.0;

pub(super) struct Preview {
    area: Rect,
    scene: Patch,
}

impl Preview {
    pub(super) fn new(area: Rect) -> Self {
        Self { area, scene: Patch::new(area, CARD) }
    }

    pub(super) fn show(&mut self, out: &mut Batch, job: Job) {
        let [nozzle, _, printed] = job.offset();
        let middle = f32::from(self.area.width) / 2.0;
        let floor = f32::from(self.area.height - BED_THICKNESS);
        self.scene.paint(out, |x, y| {
            let right = f32::from(x) + 0.5 - middle;
            let up = floor - f32::from(y) - 0.5;
            if up < 0.0 {
                return if up > -2.0 { MUTED } else { TRACK };
            }
            let behind = vase(right / PIXELS_PER_MM, up / PIXELS_PER_MM, printed);
            head(behind, right - (nozzle * PIXELS_PER_MM).round(), up - (printed * PIXELS_PER_MM).round())
        });
    }
}

/// The vase at a place in millimetres. What is not yet printed is drawn faintly.
fn vase(x: f32, z: f32, printed: f32) -> Color {
    let outside = (x.abs() - radius(z)) * PIXELS_PER_MM;
    if z > HEIGHT_MM || outside > 0.5 {
        return CARD;
    }
    let angle = (x / radius(z)).clamp(-1.0, 1.0).asin();
    let flute = (FLUTES * (angle + TWIST * z)).sin();
    if z > printed {
        return CARD.under(GRID.mix(TRACK, (flute * 2.0).round().max(0.0) / 2.0), outside);
    }
    let light = 0.15 + 0.65 * (angle + 0.5).cos().max(0.0) + 0.2 * flute;
    let filament = VIOLET.mix(CYAN, (z / HEIGHT_MM * 16.0).round().min(12.0) / 12.0);
    let lit = BACKDROP.mix(filament, (light.max(0.1) * SHADES).round() / SHADES);
    CARD.under(if printed - z < 1.5 { BRIGHT } else { lit }, outside)
}

/// The gantry and the hot end over `behind`, at a place in pixels from the nozzle's tip.
fn head(behind: Color, right: f32, up: f32) -> Color {
    let across = right.abs();
    match up {
        0.0..6.0 => behind.under(AMBER, across - 1.0 - 0.7 * up),
        6.0..24.0 if across < 11.0 => {
            let fan = across.hypot(up - 15.0);
            MUTED.under(BACKDROP, fan - 6.5).under(BRIGHT, fan - 2.0)
        }
        13.0..17.0 => TRACK.mix(MUTED, 0.25),
        _ => behind,
    }
}
