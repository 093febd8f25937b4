//! The screen: a header with tabs, over one page.

mod gallery;
mod overview;
mod setup;

use self::gallery::Gallery;
use self::overview::Overview;
use self::setup::Setup;
use crate::canvas::Canvas;
use crate::chamber::{Chamber, Reading};
use crate::encoder::Encoder;
use crate::geometry::{Point, Rect};
use crate::layout::Layout;
use crate::model::{ButtonAction, Model, Tab};
use crate::theme::{AMBER, BACKDROP, CYAN};
use crate::widgets::{Button, ButtonState, Face, Header, Name, Trend};

/// Figures change more slowly than the needle and the trend, so that they can be read.
const FIGURE_MILLIS: u64 = 500;

const TABS: [(Tab, Name); 3] =
    [(Tab::Overview, ("总览", "LIVE")), (Tab::Setup, ("设定", "SETUP")), (Tab::Gallery, ("图库", "GALLERY"))];

/// A page draws its fixed parts when it opens.
trait Page: Send {
    /// Sends what has changed.
    fn update(&mut self, out: &mut Encoder, model: &Model, now: u64);
}

pub(crate) struct Screen {
    header: Header,
    tab: Tab,
    page: Box<dyn Page>,
    /// The tabs, and then the page's own.
    buttons: Vec<Button>,
}

impl Screen {
    pub(crate) fn open(out: &mut Encoder, layout: &Layout, dialect: &str, tab: Tab) -> Self {
        let header = Header::new(out, layout.header, ("环境试验箱", "CLIMATE CHAMBER"), dialect);
        let mut buttons = Vec::new();
        for (index, (tab, name)) in (0..).zip(TABS) {
            let area = layout.header.part(208 + index * 116, 7, 112, 38);
            buttons.push(Button::new(area, Face::Tab(name), CYAN, ButtonAction::Open(tab)));
        }
        Self { header, tab, page: open_page(out, layout, tab, &mut buttons), buttons }
    }

    pub(crate) fn action_at(&self, point: Point) -> Option<ButtonAction> {
        self.buttons.iter().find_map(|button| button.area.contains(point).then_some(button.action))
    }

    pub(crate) fn update(
        &mut self,
        out: &mut Encoder,
        layout: &Layout,
        model: &Model,
        pressed: Option<ButtonAction>,
        now: u64,
    ) {
        if self.tab != model.tab {
            self.tab = model.tab;
            self.buttons.truncate(TABS.len());
            self.page = open_page(out, layout, model.tab, &mut self.buttons);
        }
        for button in &mut self.buttons {
            let state = match button.action {
                action if pressed == Some(action) => ButtonState::Pressed,
                action if model.is_chosen(action) => ButtonState::Chosen,
                _ => ButtonState::Plain,
            };
            button.show(out, state);
        }
        self.header.show(out, now / 1000);
        self.page.update(out, model, now);
    }
}

fn open_page(out: &mut Encoder, layout: &Layout, tab: Tab, buttons: &mut Vec<Button>) -> Box<dyn Page> {
    out.fill(BACKDROP, &[layout.body]);
    match tab {
        Tab::Overview => Box::new(Overview::open(out, layout)),
        Tab::Setup => Box::new(Setup::open(out, layout, buttons)),
        Tab::Gallery => Box::new(Gallery::open(out, layout, buttons)),
    }
}

/// The reading that the figures show.
fn steady_reading(chamber: &Chamber, now: u64) -> Reading {
    chamber.reading(now - now % FIGURE_MILLIS)
}

fn climate_trend(out: &mut Encoder, area: Rect) -> Trend<2> {
    Trend::new(out, area, ("趋势", "TREND"), [("温度 ℃", AMBER), ("湿度 %RH", CYAN)])
}

fn show_climate(trend: &mut Trend<2>, out: &mut Encoder, chamber: &Chamber, now: u64) {
    trend.show(out, now, |then| {
        let past = chamber.reading(then);
        [past.temperature.actual, past.humidity.actual]
    });
}
