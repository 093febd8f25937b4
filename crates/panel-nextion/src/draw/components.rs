//! How each kind of component looks.

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::vec;

use panel_core::op::{Figure, Ink, Shape};
use panel_core::{Area, Color, Point, Size};

use super::{Background, Painter, TextStyle};
use crate::model::{Attribute as A, Component, Kind, NO_PICTURE, Values};
use crate::number;

const SHADOW: Color = Color(0x4228);
const HIGHLIGHT: Color = Color(0xE71C);

/// What a component shows besides its attributes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Motion {
    /// How far a scrolling text has come since it was just outside its box.
    pub(crate) travel: u32,
    /// A waveform's points, by channel, the oldest first.
    pub(crate) points: [VecDeque<u8>; 4],
}

impl Painter<'_, '_> {
    pub(crate) fn component(&mut self, component: &Component, values: &Values, motion: &mut Motion) {
        let area = values.area();
        match component.kind {
            Kind::Page if values[A::Sta] != 0 => self.background(area, background(values)),
            Kind::Text | Kind::Number | Kind::Float | Kind::Button | Kind::DualState => {
                self.label(component, values)
            }
            Kind::ScrollingText => self.scrolling_text(values, &mut motion.travel),
            Kind::Picture => self.picture(values[A::Pic], area.corner(), self.io.screen()),
            Kind::Crop => self.crop(values[A::Picc], area),
            Kind::Checkbox => self.checkbox(values),
            Kind::Radio => self.radio(values),
            Kind::Qr => {
                let logo = if values[A::Sta] == 1 { values[A::Pic] } else { NO_PICTURE };
                let square = Area::at(area.corner(), Size::new_equal(area.size().width));
                self.qr(square, (values.color(A::Bco), values.color(A::Pco)), logo, &values.text);
            }
            Kind::Progress => self.progress(values),
            Kind::Gauge => self.gauge(values),
            Kind::Slider => self.slider(values),
            Kind::Waveform => self.waveform(values, &motion.points),
            Kind::Page | Kind::Hotspot | Kind::Timer | Kind::Variable | Kind::TouchCap | Kind::Unknown => {}
        }
    }

    /// Paints over a component that is hidden, with what its page has there.
    pub(crate) fn erase(&mut self, area: Area, page: &Values) {
        match page[A::Sta] {
            1 => self.fill(area, page.color(A::Bco)),
            2 => self.crop(page[A::Pic], area),
            _ => self.fill(area, Color::WHITE),
        }
    }

    fn label(&mut self, component: &Component, values: &Values) {
        let is_down = matches!(component.kind, Kind::Button | Kind::DualState) && values[A::Val] == 1;
        let is_early_dual_state =
            [A::Picc0, A::Bco0, A::Pic0].into_iter().any(|attribute| component.has(attribute));
        let [crop, color, picture] = match (is_early_dual_state, is_down) {
            (true, false) => [A::Picc0, A::Bco0, A::Pic0],
            (true, true) => [A::Picc1, A::Bco1, A::Pic1],
            (false, false) => [A::Picc, A::Bco, A::Pic],
            (false, true) => [A::Picc2, A::Bco2, A::Pic2],
        };
        let behind = Background::of(values[A::Sta], values[crop], values.color(color), values[picture]);
        self.background(values.area(), behind);

        let text: Cow<'_, [u8]> = match component.kind {
            Kind::Number => number::write(values[A::Val], values[A::Lenth], values[A::Format]).into(),
            Kind::Float => number::write_fixed(values[A::Val], values[A::Vvs0], values[A::Vvs1]).into(),
            _ if values[A::Pw] == 1 => {
                vec![b'*'; self.project.encoding.characters(&values.text).count()].into()
            }
            _ => values.text[..].into(),
        };
        let mut style = text_style(values);
        if is_down && component.has(A::Pco2) {
            style.color = values.color(A::Pco2);
        }
        let frame = Frame::of(values).filter(|_| values[A::Sta] == 1);
        self.text(&text, Frame::inside(frame, values), &style);
        self.border(frame, values);
    }

    fn scrolling_text(&mut self, values: &Values, travel: &mut u32) {
        self.background(values.area(), background(values));
        let frame = Frame::of(values).filter(|_| values[A::Sta] == 1);
        let (area, style) = (Frame::inside(frame, values), text_style(values));
        let block = self.lay_out(&values.text, area, &style);
        let span = area.size() + block.size;
        if *travel >= if values[A::Dir] < 2 { span.width } else { span.height } {
            *travel = 0;
        }
        let (mut at, travel) = (block.corner(area, style.align), *travel as i32);
        match values[A::Dir] {
            0 => at.x = area.left - block.size.width as i32 + travel,
            1 => at.x = area.right + 1 - travel,
            2 => at.y = area.top - block.size.height as i32 + travel,
            _ => at.y = area.bottom + 1 - travel,
        }
        self.block(&block, &values.text, at, area, &style);
        self.border(frame, values);
    }

    fn checkbox(&mut self, values: &Values) {
        self.fill(values.area(), values.color(A::Bco));
        if values[A::Val] == 1 {
            self.fill(values.area().grown(-(values[A::W] / 4)), values.color(A::Pco));
        }
        self.border(Frame::of(values), values);
    }

    fn radio(&mut self, values: &Values) {
        let radius = (values[A::W] - 1).max(0) as u16 / 2;
        let centre = values.area().corner() + Point::new_equal(radius.into());
        let circle = |radius| Shape::Circle { centre, radius };
        let screen = self.io.screen();
        self.figure(Figure::solid(circle(radius), Ink::Color(values.color(A::Bco))), screen);
        self.figure(Figure::outline(circle(radius), Ink::Color(SHADOW)), screen);
        if values[A::Val] == 1 {
            self.figure(Figure::solid(circle(radius / 2), Ink::Color(values.color(A::Pco))), screen);
        }
    }

    fn border(&mut self, frame: Option<Frame>, values: &Values) {
        if let Some(Frame { colors, thickness }) = frame {
            self.frame(values.area(), colors, thickness);
        }
    }
}

/// What `style` draws around a component.
#[derive(Clone, Copy)]
struct Frame {
    colors: (Color, Color),
    thickness: i32,
}

impl Frame {
    fn of(values: &Values) -> Option<Self> {
        let (colors, thickness) = match (values[A::Style], values[A::Val]) {
            (1, _) => ((values.color(A::Borderc), values.color(A::Borderc)), values[A::Borderw]),
            (2, _) | (4, 1) => ((SHADOW, HIGHLIGHT), 1),
            (3 | 4, _) => ((HIGHLIGHT, SHADOW), 1),
            _ => return None,
        };
        Some(Self { colors, thickness })
    }

    fn inside(frame: Option<Self>, values: &Values) -> Area {
        values.area().grown(-frame.map_or(0, |frame| frame.thickness))
    }
}

pub(super) fn background(values: &Values) -> Background {
    Background::of(values[A::Sta], values[A::Picc], values.color(A::Bco), values[A::Pic])
}

fn text_style(values: &Values) -> TextStyle {
    TextStyle {
        font: values[A::Font],
        color: values.color(A::Pco),
        align: (values[A::Xcen], values[A::Ycen]),
        wraps: values[A::Isbr] == 1,
        spacing: Point::new(values[A::Spax], values[A::Spay]),
    }
}
