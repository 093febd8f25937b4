//! The chamber's main page: which widget shows which measurement.

use crate::chamber::Reading;
use crate::encoder::Encoder;
use crate::geometry::{Point, Rect};
use crate::layout::{Layout, PADDING};
use crate::theme::{AMBER, BACKDROP, CAPTION, CYAN, Color, GREEN, RED, VIOLET};
use crate::widgets::{Bar, Field, Gauge, Header, Lamp, Name, Readout, Trend, card, titled_card};

/// The chamber has been running for a while, so the trend is full from the first moment.
const HEAD_START_MILLIS: u64 = 9_294_500;
/// Figures change more slowly than the needle and the trend, so that they can be read.
const FIGURE_MILLIS: u64 = 500;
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

pub(crate) struct Overview {
    header: Header,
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
    pub(crate) fn open(out: &mut Encoder, layout: &Layout, dialect: &str) -> Self {
        out.fill(BACKDROP, &[layout.screen]);
        let step_at: Point = layout.status.at(layout.status.width - PADDING - 13 * 8, 10);
        Self {
            header: Header::new(out, layout.header, ("环境试验箱", "CLIMATE CHAMBER"), dialect),
            temperature: Readout::new(out, layout.temperature, ("温度", "TEMPERATURE"), "℃", AMBER),
            humidity: Readout::new(out, layout.humidity, ("湿度", "HUMIDITY"), "%RH", CYAN),
            trend: Trend::new(out, layout.trend, ("趋势", "TREND"), [("温度 ℃", AMBER), ("湿度 %RH", CYAN)]),
            gauge: Gauge::new(out, layout.gauge, ("风机", "FAN r/min"), 3000.0),
            bars: bars(out, layout.outputs),
            lamps: lamps(out, layout.status),
            step: Field::new(step_at, CAPTION),
        }
    }

    pub(crate) fn update(&mut self, out: &mut Encoder, millis: u64) {
        let now: u64 = millis.saturating_add(HEAD_START_MILLIS);
        let held: Reading = reading(now - now % FIGURE_MILLIS);
        self.header.show(out, now / 1000);
        self.show_readouts(out, &held);
        self.gauge.show(out, reading(now).fan_rpm, held.fan_rpm);
        self.trend.show(out, now, |then| {
            let past: Reading = reading(then);
            [past.temperature.actual, past.humidity.actual]
        });
        for (bar, drive) in self.bars.iter_mut().zip(held.outputs()) {
            bar.show(out, drive);
        }
        self.show_status(out, &held);
    }

    fn show_readouts(&mut self, out: &mut Encoder, reading: &Reading) {
        let Reading { temperature, humidity, .. }: &Reading = reading;
        let target: String = format!("设定 {:4.1}±{TEMPERATURE_TOLERANCE:.1}", temperature.target);
        let probe: String = format!("Pt100 {:5.1}Ω", reading.probe_ohms());
        self.temperature.show(out, temperature.actual, [target, probe]);
        let target: String = format!("设定 {:4.1}±{HUMIDITY_TOLERANCE:.1}", humidity.target);
        let dew_point: String = format!("  露点 {:4.1}°", reading.dew_point());
        self.humidity.show(out, humidity.actual, [target, dew_point]);
    }

    fn show_status(&mut self, out: &mut Encoder, reading: &Reading) {
        let error: f64 = reading.temperature.error();
        let soaking: bool = error.abs() <= TEMPERATURE_TOLERANCE;
        let too_hot: bool = reading.temperature.actual > 87.0;
        let lit: [bool; 5] = [true, !soaking && error > 0.0, !soaking && error < 0.0, soaking, too_hot];
        for (lamp, lit) in self.lamps.iter_mut().zip(lit) {
            lamp.show(out, lit);
        }
        self.step.show(out, format!("程序 STEP {}/{}", reading.step, Reading::STEPS));
    }
}

fn reading(millis: u64) -> Reading {
    Reading::at(millis as f64 / 1000.0)
}

/// As many of the outputs as the card has room for.
fn bars(out: &mut Encoder, area: Rect) -> Vec<Bar> {
    titled_card(out, area, ("输出", "OUTPUT"));
    let room: u16 = area.height - 44;
    let count: u16 = (room / Bar::HEIGHT).min(OUTPUTS.len() as u16);
    let row = |index: u16| -> Rect {
        area.part(PADDING, 38 + index * (room / count), area.width - 2 * PADDING, Bar::HEIGHT)
    };
    (0..count).zip(OUTPUTS).map(|(index, (name, color))| Bar::new(out, row(index), name, color)).collect()
}

fn lamps(out: &mut Encoder, area: Rect) -> Vec<Lamp> {
    card(out, area);
    let place = |index: u16| -> Point { area.at(10 + index * 124, 6) };
    (0..).zip(LAMPS).map(|(index, (name, color))| Lamp::new(out, place(index), name, color)).collect()
}
