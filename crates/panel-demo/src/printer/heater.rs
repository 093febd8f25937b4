//! A card with a heater's temperature, its target and its recent past.

use super::job::Job;
use super::wire::Batch;
use crate::canvas::Canvas;
use crate::geometry::Rect;
use crate::patch::Patch;
use crate::theme::{CAPTION, CARD, Color, VALUE};
use crate::widgets::{Field, card};

const TRACE_WIDTH: u16 = 104;
const TRACE_HEIGHT: u16 = 24;
const TRACE_SWING: f32 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Heater {
    pub(super) name: &'static str,
    pub(super) color: Color,
    pub(super) target: f32,
    /// How many degrees it strays, and how many times in a print.
    pub(super) swing: f32,
    pub(super) cycles: f32,
}

pub(super) struct HeaterCard {
    heater: Heater,
    figure: Field,
    trace: Patch,
}

impl HeaterCard {
    pub(super) fn new(out: &mut Batch, area: Rect, heater: Heater) -> Self {
        card(out, area);
        out.text(CAPTION, area.at(10, 8), heater.name);
        out.text(CAPTION, area.at(82, 8), &format!("/{:3.0}", heater.target));
        out.text(VALUE.ink(heater.color), area.at(74, 27), "℃");
        Self {
            heater,
            figure: Field::new(area.at(10, 27), VALUE.ink(heater.color)),
            trace: Patch::new(area.part(10, 54, TRACE_WIDTH, TRACE_HEIGHT), CARD),
        }
    }

    pub(super) fn show(&mut self, out: &mut Batch, job: Job) {
        let Heater { color, target, swing, cycles, .. } = self.heater;
        self.figure.show(out, format!("{:5.1}", target + swing * job.ripple(0, cycles)));
        self.trace.paint(out, |x, y| {
            let row = TRACE_SWING * (1.0 - job.ripple(TRACE_WIDTH - 1 - x, cycles)) + 2.0;
            let below = f32::from(y) - row;
            (if below > 0.0 { CARD.mix(color, 0.16) } else { CARD }).under(color, below.abs() - 1.0)
        });
    }
}
