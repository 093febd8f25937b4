//! The module's own screens, which cover the host's and take its touches.

use super::calibration::Calibrating;
use super::{Engine, Outcome, number};
use crate::built;
use crate::op::{Font, Number, Text};
use crate::raster::{Canvas, Paint};
use crate::{Area, Color, Instant, Point, Setting, Size};

const FONT: Font = Font::of_height(16);
const MARGIN: Point = Point::new(8, 8);

pub(super) enum Modal {
    Closed,
    Calibration(Calibrating),
    /// Where the finger is, or was last.
    TouchTest(Option<Point>),
    Settings {
        baud: u32,
        options: u32,
    },
}

impl Modal {
    pub(super) fn is_open(&self) -> bool {
        !matches!(self, Self::Closed)
    }

    pub(super) fn due(&self) -> Option<Instant> {
        if let Self::Calibration(progress) = self { progress.due } else { None }
    }

    pub(super) fn overlay(&self, canvas: &mut Canvas<'_>, screen: Area) {
        let Size { width, height } = screen.size();
        match *self {
            Self::Closed => {}
            Self::Calibration(ref progress) => progress.overlay(canvas, screen),
            _ if !built::SHEETS => {}
            Self::TouchTest(at) => {
                canvas.fill(screen, Paint::solid(Color::BLACK));
                let Point { x, y } = at.unwrap_or_default();
                let rows: [(&[u8], u32); 2] = [(b"X", x as u32), (b"Y", y as u32)];
                sheet(canvas, b"Touch test", &rows[..2 * usize::from(at.is_some())]);
                at.into_iter().for_each(|at| cross(canvas, at, Color::WHITE));
            }
            Self::Settings { baud, options } => {
                canvas.fill(screen, Paint::solid(Color::BLACK));
                sheet(
                    canvas,
                    b"Settings",
                    &[(b"Baud", baud), (b"Width", width), (b"Height", height), (b"Options", options)],
                );
            }
        }
    }
}

/// A title, and a line for each named number.
fn sheet(canvas: &mut Canvas<'_>, title: &[u8], rows: &[(&[u8], u32)]) {
    let mut write = |column, line, bytes: &[u8]| {
        canvas.label(
            &Text::new(MARGIN + Point::new(8 * column, 20 * line), FONT).saying(bytes),
            Color::WHITE,
            None,
        );
    };
    write(0, 0, title);
    for (line, &(name, value)) in (1..).zip(rows) {
        write(0, line, name);
        write(8, line, &number::digits(&Number::new(Text::new(MARGIN, FONT), value.into())));
    }
}

pub(super) fn cross(canvas: &mut Canvas<'_>, at: Point, color: Color) {
    const ARM: i32 = 10;
    canvas.fill(Area::new(at.x - ARM, at.y, at.x + ARM, at.y), Paint::solid(color));
    canvas.fill(Area::new(at.x, at.y - ARM, at.x, at.y + ARM), Paint::solid(color));
    canvas.frame(Area::pixel(at).grown(ARM / 2), Paint::solid(color));
}

impl Engine<'_> {
    pub(super) fn open(&mut self, modal: Modal) -> Outcome {
        self.state.modal = modal;
        self.refresh_overlay(self.state.screen)
    }

    pub(super) fn start_touch_test(&mut self) -> Outcome {
        built::require(built::SHEETS)?;
        self.open(Modal::TouchTest(None))
    }

    pub(super) fn show_settings(&mut self) -> Outcome {
        built::require(built::SHEETS)?;
        let [baud, options] =
            [Setting::BAUD, Setting::PARA1].map(|setting| self.module.settings.value(setting));
        self.open(Modal::Settings { baud, options })
    }

    /// A frame from the host ends any screen but the calibration's.
    pub(super) fn dismiss(&mut self) -> Outcome {
        match self.state.modal {
            Modal::TouchTest(_) | Modal::Settings { .. } if built::SHEETS => self.open(Modal::Closed),
            _ => Ok(()),
        }
    }

    pub(super) fn modal_press(&mut self, raw: Point) -> Outcome {
        if let Modal::Calibration(progress) = &mut self.state.modal {
            progress.tap(raw);
        }
        self.modal_move(self.locate(raw))
    }

    pub(super) fn modal_move(&mut self, at: Point) -> Outcome {
        if matches!(self.state.modal, Modal::TouchTest(_)) {
            self.open(Modal::TouchTest(Some(at)))
        } else {
            Ok(())
        }
    }

    pub(super) fn modal_release(&mut self) -> Outcome {
        match self.state.modal {
            Modal::Settings { .. } => self.open(Modal::Closed),
            _ => self.calibration_release(),
        }
    }
}
