//! What the module draws, in terms of the shared drawing.

mod cache;
mod components;
mod meters;
mod text;

use core::fmt;

use panel_core::op::{Figure, Ink, Shape};
use panel_core::{Area, Color, Fault, Io, Point, Size};

pub(crate) use cache::Cache;
pub(crate) use components::Motion;
pub(crate) use meters::Track;
pub(crate) use text::{Background, TextStyle};

use crate::file::FileError;
use crate::model::Project;

/// Filling so many pixels takes about as long as running a statement.
const PIXELS_PER_STEP: u32 = 512;
/// What encoding a QR code counts as.
const QR_STEPS: u32 = 2_000;

/// Draws for one project. A fault is reported here, since the host is never told of one.
pub(crate) struct Painter<'a, 'io> {
    pub(crate) io: &'a mut Io<'io>,
    pub(crate) project: &'a Project,
    pub(crate) cache: &'a mut Cache,
    /// The work so far, which drawing adds to.
    pub(crate) steps: &'a mut u32,
}

impl Painter<'_, '_> {
    fn charge(&mut self, steps: u32) {
        *self.steps = self.steps.saturating_add(steps);
    }

    fn charge_for(&mut self, area: Area) {
        let Size { width, height } = area.intersection(self.io.screen()).size();
        self.charge(2 + width * height / PIXELS_PER_STEP);
    }

    pub(crate) fn figure(&mut self, figure: Figure, clip: Area) {
        let bounds = figure.shape.bounds();
        self.charge_for(bounds.intersection(clip));
        // A shape is traced in full, on the screen or off it.
        if !matches!(figure.shape, Shape::Rectangle(_)) {
            self.charge((bounds.size().width + bounds.size().height) / 16);
        }
        let drawn = self.io.figure_within(&figure, bounds.intersection(clip));
        self.io.report(drawn);
    }

    pub(crate) fn fill(&mut self, area: Area, color: Color) {
        self.figure(Figure::solid(Shape::Rectangle(area), Ink::Color(color)), area);
    }

    /// A frame inside `area`: its top and left in the first colour, and then the rest in the second.
    pub(crate) fn frame(&mut self, area: Area, (first, second): (Color, Color), thickness: i32) {
        let size = area.size();
        for inset in 0..thickness.min(size.width.min(size.height).div_ceil(2).min(255) as i32) {
            let ring = area.grown(-inset);
            self.fill(Area { bottom: ring.top, ..ring }, first);
            self.fill(Area { right: ring.left, ..ring }, first);
            self.fill(Area { top: ring.bottom, ..ring }, second);
            self.fill(Area { left: ring.right, ..ring }, second);
        }
    }

    /// Draws what lies in `clip` of a picture whose corner is at `at`. A number with no picture draws nothing.
    pub(crate) fn picture(&mut self, number: i32, at: Point, clip: Area) {
        let Some(picture) = self.project.pictures.get(number as usize) else { return };
        let area = Area::at(at, picture.size);
        self.charge_for(area.intersection(clip));
        match self.cache.picture(self.io.storage(), number as u16, picture, self.steps) {
            Ok([]) => {}
            Ok(pixels) => {
                let drawn = self.io.pixels(area, pixels, clip);
                self.io.report(drawn);
            }
            Err(error) => error.report(self.io, format_args!("picture {number}")),
        }
    }

    /// Fills `area` from the same place in a picture.
    pub(crate) fn crop(&mut self, number: i32, area: Area) {
        self.picture(number, Point::zero(), area);
    }

    /// A QR code in a square, with a picture in its middle if `logo` is the number of one.
    pub(crate) fn qr(&mut self, area: Area, (light, dark): (Color, Color), logo: i32, text: &[u8]) {
        self.charge_for(area);
        self.charge(QR_STEPS);
        let logo_size = self.project.pictures.get(logo as usize).map(|picture| picture.size);
        let drawn = self.io.qr_centered(area, text, (dark, light), logo_size.is_some());
        self.io.report(drawn);
        if let Some(size) = logo_size {
            self.picture(logo, area.corner() + area.size().saturating_sub(size) / 2, area);
        }
    }
}

impl FileError {
    /// Reports it as a diagnostic about `part` of the project.
    pub(crate) fn report(self, io: &mut Io<'_>, part: fmt::Arguments<'_>) {
        io.report_detail(Fault::Unsupported(self.remedy()), format_args!("{part}: {}", self.cause()));
    }
}
