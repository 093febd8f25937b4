//! The set-points, the choice between programme and hold, and the backlight.

use super::{Page, climate_trend, show_climate, steady_reading};
use crate::chamber::{HUMIDITY_RANGE, TEMPERATURE_RANGE};
use crate::encoder::Encoder;
use crate::geometry::Rect;
use crate::layout::{Layout, PADDING};
use crate::model::{ButtonAction, Model};
use crate::theme::{AMBER, CYAN, Color, GREEN, VIOLET};
use crate::widgets::{Bar, Button, Face, Readout, Trend, card, titled_card};

const BACKLIGHT_STEP: i8 = 10;
const BUTTON_GAP: u16 = 8;

pub(super) struct Setup {
    temperature: Readout,
    humidity: Readout,
    trend: Trend<2>,
    backlight: Bar,
}

impl Setup {
    pub(super) fn open(out: &mut Encoder, layout: &Layout, buttons: &mut Vec<Button>) -> Self {
        let [left, right] = layout.set_points;
        let beside_figure = |card: Rect| card.part(card.width - PADDING - 112, 38, 112, 60);
        buttons.extend(stepper(beside_figure(left), AMBER, ButtonAction::Temperature, 1));
        buttons.extend(stepper(beside_figure(right), CYAN, ButtonAction::Humidity, 1));

        let below =
            |card: Rect, top| card.part(PADDING, top, card.width - 2 * PADDING, card.height - top - PADDING);
        titled_card(out, layout.mode, ("模式", "MODE"));
        let [run, hold] = below(layout.mode, 48).halves(BUTTON_GAP);
        buttons.push(Button::new(run, Face::Label(("程序", "AUTO")), GREEN, ButtonAction::RunProgramme));
        buttons.push(Button::new(hold, Face::Label(("定值", "HOLD")), GREEN, ButtonAction::Hold));

        card(out, layout.backlight);
        buttons.extend(stepper(below(layout.backlight, 48), VIOLET, ButtonAction::Backlight, BACKLIGHT_STEP));
        Self {
            temperature: Readout::new(out, left, ("温度设定", "TEMPERATURE SET-POINT"), "℃", AMBER),
            humidity: Readout::new(out, right, ("湿度设定", "HUMIDITY SET-POINT"), "%RH", CYAN),
            trend: climate_trend(out, layout.response),
            backlight: Bar::new(out, below(layout.backlight, 12), ("背光", "BACKLIGHT"), VIOLET),
        }
    }
}

impl Page for Setup {
    fn update(&mut self, out: &mut Encoder, model: &Model, now: u64) {
        let latest = model.chamber.reading(now);
        let steady = steady_reading(&model.chamber, now);
        let notes = |actual, (low, high)| [format!("实测 {actual:5.2}"), format!(" 范围 {low:2} - {high:2}")];
        self.temperature.show(
            out,
            latest.temperature.target,
            notes(steady.temperature.actual, TEMPERATURE_RANGE),
        );
        self.humidity.show(out, latest.humidity.target, notes(steady.humidity.actual, HUMIDITY_RANGE));
        show_climate(&mut self.trend, out, &model.chamber, now);
        self.backlight.show(out, f64::from(model.backlight) / 100.0);
    }
}

/// A - and a + side by side.
fn stepper(area: Rect, color: Color, action: fn(i8) -> ButtonAction, step: i8) -> [Button; 2] {
    let [less, more] = area.halves(BUTTON_GAP);
    [Button::new(less, Face::Minus, color, action(-step)), Button::new(more, Face::Plus, color, action(step))]
}
