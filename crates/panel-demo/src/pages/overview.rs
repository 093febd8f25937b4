//! The chamber's main page: which widget shows which measurement.

use super::{Page, climate_trend, show_climate, steady_reading};
use crate::chamber::Reading;
use crate::encoder::Encoder;
use crate::geometry::Rect;
use crate::layout::{Layout, PADDING};
use crate::model::Model;
use crate::theme::{AMBER, CAPTION, CYAN, Color, GREEN, RED, VIOLET};
use crate::widgets::{Bar, Field, Gauge, Lamp, Name, Readout, Trend, card, titled_card};

const TEMPERATURE_TOLERANCE: f64 = 0.5;
const HUMIDITY_TOLERANCE: f64 = 2.0;

const OUTPUTS: [(Name, Color); 6] = [
    (("加热", "Heater"), AMBER),
    (("制冷", "Cooler"), VIOLET),
    (("加湿", "Humidifier"), CYAN),
    (("除湿", "Dryer"), RED),
    (("风机", "Fan"), GREEN),
    (("风门", "Damper"), VIOLET),
];
const LAMPS: [(Name, Color); 5] = [
    (("运行", "RUN"), GREEN),
    (("升温", "HEAT"), AMBER),
    (("降温", "COOL"), VIOLET),
    (("恒温", "SOAK"), CYAN),
    (("报警", "ALARM"), RED),
];

pub(super) struct Overview {
    temperature: Readout,
    humidity: Readout,
    trend: Trend<2>,
    gauge: Gauge,
    bars: Vec<Bar>,
    lamps: Vec<Lamp>,
    step: Field,
}

impl Overview {
    /// Draws everything that never changes.
    pub(super) fn open(out: &mut Encoder, layout: &Layout) -> Self {
        let step_at = layout.status.at(layout.status.width - PADDING - 13 * 8, 10);
        Self {
            temperature: Readout::new(out, layout.temperature, ("温度", "TEMPERATURE"), "℃", AMBER),
            humidity: Readout::new(out, layout.humidity, ("湿度", "HUMIDITY"), "%RH", CYAN),
            trend: climate_trend(out, layout.trend),
            gauge: Gauge::new(out, layout.gauge, ("风机", "FAN r/min"), 3000.0),
            bars: bars(out, layout.outputs),
            lamps: lamps(out, layout.status),
            step: Field::new(step_at, CAPTION),
        }
    }

    fn show_readouts(&mut self, out: &mut Encoder, reading: &Reading) {
        let Reading { temperature, humidity, .. } = reading;
        let target = format!("设定 {:4.1}±{TEMPERATURE_TOLERANCE:.1}", temperature.target);
        let probe = format!("Pt100 {:5.1}Ω", reading.probe_ohms());
        self.temperature.show(out, temperature.actual, [target, probe]);
        let target = format!("设定 {:4.1}±{HUMIDITY_TOLERANCE:.1}", humidity.target);
        let dew_point = format!("  露点{:5.1}°", reading.dew_point());
        self.humidity.show(out, humidity.actual, [target, dew_point]);
    }

    fn show_status(&mut self, out: &mut Encoder, reading: &Reading) {
        let error = reading.temperature.error();
        let soaking = error.abs() <= TEMPERATURE_TOLERANCE;
        let too_hot = reading.temperature.actual > 87.0;
        let lit = [true, !soaking && error > 0.0, !soaking && error < 0.0, soaking, too_hot];
        for (lamp, lit) in self.lamps.iter_mut().zip(lit) {
            lamp.show(out, lit);
        }
        let step = match reading.step {
            Some(step) => format!("程序 STEP {step}/{}", Reading::STEPS),
            None => "    定值 HOLD".to_owned(),
        };
        self.step.show(out, step);
    }
}

impl Page for Overview {
    fn update(&mut self, out: &mut Encoder, model: &Model, now: u64) {
        let steady = steady_reading(&model.chamber, now);
        self.show_readouts(out, &steady);
        self.gauge.show(out, model.chamber.reading(now).fan_rpm, steady.fan_rpm);
        show_climate(&mut self.trend, out, &model.chamber, now);
        for (bar, drive) in self.bars.iter_mut().zip(steady.outputs()) {
            bar.show(out, drive);
        }
        self.show_status(out, &steady);
    }
}

/// As many of the outputs as the card has room for.
fn bars(out: &mut Encoder, area: Rect) -> Vec<Bar> {
    titled_card(out, area, ("输出", "OUTPUT"));
    let room = area.height - 44;
    let count = (room / Bar::HEIGHT).min(OUTPUTS.len() as u16);
    let row = |index| area.part(PADDING, 38 + index * (room / count), area.width - 2 * PADDING, Bar::HEIGHT);
    (0..count).zip(OUTPUTS).map(|(index, (name, color))| Bar::new(out, row(index), name, color)).collect()
}

fn lamps(out: &mut Encoder, area: Rect) -> Vec<Lamp> {
    card(out, area);
    let place = |index: u16| area.at(10 + index * 124, 6);
    (0..).zip(LAMPS).map(|(index, (name, color))| Lamp::new(out, place(index), name, color)).collect()
}
