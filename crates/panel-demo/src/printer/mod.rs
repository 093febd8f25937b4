//! The host of a 3D printer's status screen, on a T5UIC1. That module has no touch screen.

mod heater;
mod job;
mod preview;
mod wire;

use panel_core::{Setting, Settings};

use crate::canvas::Canvas;
use crate::geometry::Rect;
use crate::patch::{Patch, outside_rounded_box};
use crate::theme::{
    AMBER, BACKDROP, CAPTION, CARD, CYAN, GREEN, GRID, LABEL, RED, Style, TITLE, TRACK, VALUE, VIOLET,
};
use crate::widgets::{Field, card};
use heater::{Heater, HeaterCard};
use job::{Job, LAYERS};
use preview::Preview;
use wire::{Batch, PORTRAIT};

const SCREEN: Rect = Rect::new(0, 0, 272, 480);
const HEADER: Rect = Rect::new(0, 0, 272, 56);
const PROGRESS: Rect = Rect::new(8, 64, 256, 254);
const BAR: Rect = PROGRESS.part(12, 230, 232, 10);
const HEATER_ROW: Rect = Rect::new(8, 326, 256, 88);
const AXES: Rect = Rect::new(8, 422, 256, 50);
const HEATERS: [Heater; 2] = [
    Heater { name: "NOZZLE", color: AMBER, target: 205.0, swing: 0.9, cycles: 22.0 },
    Heater { name: "BED", color: RED, target: 60.0, swing: 0.4, cycles: 9.0 },
];

#[derive(Default)]
pub(crate) struct Host {
    screen: Option<Screen>,
}

impl Host {
    pub(crate) const DIALECT: &str = "dwin-t5uic1";

    /// What a printer's `T5UIC1.CFG` says, so that the screen is upright before the first frame.
    pub(crate) fn settings() -> Settings {
        let mut settings = Settings::new();
        settings.set(Setting::TURN, PORTRAIT.into());
        settings
    }

    pub(crate) fn start(&mut self) -> Vec<u8> {
        self.screen = None;
        self.tick(0)
    }

    pub(crate) fn tick(&mut self, millis: u64) -> Vec<u8> {
        let mut out = Batch::default();
        self.screen.get_or_insert_with(|| Screen::new(&mut out)).show(&mut out, Job::at(millis));
        out.finish()
    }
}

struct Screen {
    preview: Preview,
    percent: Field,
    layer: Field,
    times: [Field; 2],
    bar: Patch,
    heaters: [HeaterCard; 2],
    axes: [Field; 3],
}

impl Screen {
    fn new(out: &mut Batch) -> Self {
        out.set_up();
        out.fill(BACKDROP, &[SCREEN]);
        header(out);
        card(out, PROGRESS);
        card(out, AXES);
        out.text(VALUE.ink(CYAN), PROGRESS.at(202, 21), "%");
        let [left, right] = HEATER_ROW.halves(8);
        Self {
            preview: Preview::new(PROGRESS.part(12, 12, 140, 204)),
            percent: Field::new(PROGRESS.at(168, 14), TITLE),
            layer: captioned(out, PROGRESS.part(168, 68, 80, 36), CAPTION, "LAYER"),
            times: [
                captioned(out, PROGRESS.part(168, 124, 80, 36), CAPTION, "ELAPSED"),
                captioned(out, PROGRESS.part(168, 180, 80, 36), CAPTION, "REMAINING"),
            ],
            bar: Patch::new(BAR, CARD),
            heaters: [HeaterCard::new(out, left, HEATERS[0]), HeaterCard::new(out, right, HEATERS[1])],
            axes: [(12, RED, "X"), (96, GREEN, "Y"), (180, CYAN, "Z")]
                .map(|(x, ink, name)| captioned(out, AXES.part(x, 7, 64, 36), LABEL.ink(ink), name)),
        }
    }

    fn show(&mut self, out: &mut Batch, job: Job) {
        self.preview.show(out, job);
        self.percent.show(out, format!("{:2.0}", (job.done() * 100.0).floor()));
        self.layer.show(out, format!("{:<7}", format!("{}/{LAYERS}", job.layer())));
        for (field, seconds) in self.times.iter_mut().zip(job.seconds()) {
            field.show(out, format!("{}h {:02}m", seconds / 3600, seconds / 60 % 60));
        }
        self.bar.paint(out, |x, y| {
            let place = f32::from(x) / f32::from(BAR.width);
            let color = if place < job.done() { VIOLET.mix(CYAN, place) } else { TRACK };
            CARD.under(color, outside_rounded_box((x, y), (BAR.width, BAR.height), 5.0))
        });
        for heater in &mut self.heaters {
            heater.show(out, job);
        }
        for (field, millimetres) in self.axes.iter_mut().zip(job.position()) {
            field.show(out, format!("{:<8}", format!("{millimetres:.1} mm")));
        }
    }
}

fn header(out: &mut Batch) {
    out.fill(CARD, &[HEADER]);
    out.fill(GRID, &[HEADER.part(0, HEADER.height - 1, HEADER.width, 1)]);
    out.text(VALUE, HEADER.at(20, 7), "Printing");
    out.text(CAPTION, HEADER.at(20, 33), "twisted-vase.gcode");
    Patch::new(HEADER.part(230, 17, 22, 22), CARD).paint(out, |x, y| {
        let outside = outside_rounded_box((x, y), (22, 22), 11.0);
        CARD.under(CARD.mix(GREEN, 0.2), outside).under(GREEN, outside + 5.0)
    });
}

/// Draws a caption at the top of `area`, and returns the field for the value at its bottom.
fn captioned(out: &mut Batch, area: Rect, style: Style, caption: &str) -> Field {
    out.text(style, area.at(0, 0), caption);
    Field::new(area.at(0, area.height - LABEL.font.height()), LABEL)
}
