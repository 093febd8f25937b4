//! A chart recorder. The pens sweep across standing traces, as on a bedside monitor, so each
//! step changes only a few columns.

use super::{Name, titled_card};
use crate::Host;
use crate::canvas::Canvas;
use crate::encoder::{Encoder, text_width};
use crate::geometry::Rect;
use crate::layout::PADDING;
use crate::patch::Patch;
use crate::theme::{BRIGHT, CAPTION, CARD, Color, GRID, MUTED};

/// One column for each tick makes a sweep of one minute.
const COLUMNS: u16 = 480;
const COLUMNS_PER_DIVISION: u16 = 40;
const ROW_DIVISIONS: u16 = 4;
const FULL_SCALE: u16 = 100;
/// The blank columns ahead of the pens.
const GAP: u16 = 14;
const HALF_STROKE: f32 = 1.1;
/// The tint under the first trace fades downwards in this many steps.
const TINT_BANDS: u16 = 8;

pub(crate) struct Trend<const PENS: usize> {
    colors: [Color; PENS],
    rows: u16,
    plot: Patch,
}

/// Where a trace crosses a column.
#[derive(Clone, Copy)]
struct Crossing {
    row: f32,
    /// Turns a vertical distance from the trace into the shortest one.
    cosine: f32,
}

impl<const PENS: usize> Trend<PENS> {
    pub(crate) fn new(out: &mut Encoder, area: Rect, title: Name, pens: [(&str, Color); PENS]) -> Self {
        titled_card(out, area, title);
        let rows = (area.height - 70) / ROW_DIVISIONS * ROW_DIVISIONS;
        let plot = area.part(area.width - PADDING - COLUMNS - 1, 42, COLUMNS + 1, rows + 1);
        axes(out, plot);
        let mut x = plot.right();
        for &(name, color) in pens.iter().rev() {
            x -= text_width(CAPTION, name);
            out.text(CAPTION, (x, area.y + 12), name);
            out.fill(color, &[Rect::new(x - 22, area.y + 19, 16, 3)]);
            x -= 42;
        }
        Self { colors: pens.map(|(_, color)| color), rows, plot: Patch::new(plot, CARD) }
    }

    /// Shows the minute before `now`. `sample` gives each pen's value, 0 to 100, at a past time.
    pub(crate) fn show(&mut self, out: &mut Encoder, now: u64, sample: impl Fn(u64) -> [f64; PENS]) {
        let tick = now / Host::TICK_MILLIS;
        let pen_column = (tick % u64::from(COLUMNS)) as u16;
        let rows_at = |age: u16| {
            sample(tick.saturating_sub(age.into()) * Host::TICK_MILLIS)
                .map(|value| (1.0 - value as f32 / f32::from(FULL_SCALE)) * f32::from(self.rows))
        };
        let crossings = |column| {
            let age = (pen_column + COLUMNS - column) % COLUMNS;
            let here = rows_at(age);
            let before = rows_at(age + 1);
            (age < COLUMNS - GAP && column < COLUMNS).then(|| {
                std::array::from_fn(|pen| Crossing {
                    row: here[pen],
                    cosine: (here[pen] - before[pen]).hypot(1.0).recip(),
                })
            })
        };
        let columns: Vec<Option<[Crossing; PENS]>> = (0..=COLUMNS).map(crossings).collect();
        let tips = rows_at(0);
        self.plot.paint(out, |x, y| {
            let on_grid = x % COLUMNS_PER_DIVISION == 0 || y % (self.rows / ROW_DIVISIONS) == 0;
            let mut color = if on_grid { GRID } else { CARD };
            if let Some(traces) = &columns[usize::from(x)] {
                color = traces_over(color, traces, &self.colors, y, self.rows);
            }
            if x == pen_column {
                color = CARD.mix(MUTED, 0.6);
            }
            if x.abs_diff(pen_column) <= 5 {
                for (tip, ink) in tips.into_iter().zip(self.colors) {
                    let radius = f32::from(x.abs_diff(pen_column)).hypot(f32::from(y) - tip);
                    color = color.under(ink, radius - 4.5).under(BRIGHT, radius - 2.2);
                }
            }
            color
        });
    }
}

fn traces_over(mut color: Color, traces: &[Crossing], inks: &[Color], y: u16, rows: u16) -> Color {
    if traces.first().is_some_and(|first| f32::from(y) > first.row) {
        let band = (rows - y) * TINT_BANDS / rows;
        color = color.mix(inks[0], 0.03 + 0.2 * f32::from(band) / f32::from(TINT_BANDS));
    }
    for (trace, &ink) in traces.iter().zip(inks).rev() {
        color = color.under(ink, (f32::from(y) - trace.row).abs() * trace.cosine - HALF_STROKE);
    }
    color
}

fn axes(out: &mut Encoder, plot: Rect) {
    for division in 0..=ROW_DIVISIONS {
        let mark = (FULL_SCALE - division * FULL_SCALE / ROW_DIVISIONS).to_string();
        let y = plot.y + division * (plot.height / ROW_DIVISIONS);
        out.text(CAPTION, (plot.x - 10 - text_width(CAPTION, &mark), y - 8), &mark);
    }
    for column in (0..COLUMNS).step_by(2 * usize::from(COLUMNS_PER_DIVISION)).skip(1) {
        let mark = format!("{}s", u64::from(column) * Host::TICK_MILLIS / 1000);
        out.text(CAPTION, (plot.x + column - text_width(CAPTION, &mark) / 2, plot.bottom() + 4), &mark);
    }
}
