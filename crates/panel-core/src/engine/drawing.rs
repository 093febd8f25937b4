//! The palette, shapes and pixels.

use super::{Engine, Outcome};
use crate::built;
use crate::dialect::List;
use crate::drawn::Source;
use crate::op::{Composite, Draw, Figure, Ink, Path, Shape, Shift};
use crate::raster::{Bitmap, Brush, Paint};
use crate::{Area, Color, Fault, Point, Size};

pub(super) struct Palette {
    pub(super) foreground: Color,
    pub(super) background: Color,
}

impl Palette {
    pub(super) fn paint(&self, ink: Ink) -> Paint {
        match ink {
            Ink::Foreground => Paint::solid(self.foreground),
            Ink::Background => Paint::solid(self.background),
            Ink::Color(color) => Paint::solid(color),
            Ink::Xor(color) => Paint::xor(color),
        }
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn draw(&mut self, op: Draw<'_>) -> Outcome {
        match op {
            Draw::Palette(foreground, background) => {
                self.state.palette = Palette { foreground, background };
                Ok(())
            }
            Draw::PickForeground(at) => self.pick(at).map(|color| self.state.palette.foreground = color),
            Draw::PickBackground(at) => self.pick(at).map(|color| self.state.palette.background = color),
            Draw::Clear(ink) => self.clear(ink),
            Draw::Figure(figure) => self.figure(figure),
            Draw::Composite(composite, beneath) => {
                self.run_beneath(beneath);
                self.composite(composite)
            }
            Draw::Figures(figures) => self.each(figures, Self::figure),
            Draw::Dots(ink, size, points) => {
                self.each(points, |engine, at| engine.fill(Area::at(at, size), ink))
            }
            Draw::Polyline(ink, path) => self.path(path, ink),
            Draw::Spectrum { base, max, max_clears, heights } => {
                self.spectrum(base, max, max_clears, heights)
            }
            Draw::CurveColumn(column, wipe, dots) => {
                built::require(built::CHARTS)?;
                self.fill(column, Ink::Color(wipe))?;
                self.each(dots, |engine, (y, color)| {
                    engine.fill(Area::row(column.left, column.right, y.into()), Ink::Color(color))
                })
            }
            Draw::VideoMemory(start, colors) => self.video_memory(start, colors),
            Draw::Flood(seed, color) => self.flood(seed, color),
            Draw::Shift(shift) => self.shift(shift),
            Draw::Shifts(shifts) => self.each(shifts, Self::shift),
            Draw::Flip { horizontal, vertical } => self.flip(horizontal, vertical),
            Draw::Qr { at, scale, version, data, quiet_zone } => {
                self.qr(at, scale, version, data, quiet_zone)
            }
            Draw::Ean13(at, digits) => self.ean13(at, digits),
            Draw::Bitmap { at, width, colors, rows } => {
                built::require(built::BITMAPS)?;
                let size =
                    Size::new(width.into(), (rows.len() / usize::from(width.div_ceil(8).max(1))) as u32);
                let brush = Brush { set: Paint::solid(colors.0), clear: Paint::solid(colors.1) };
                let area = Area::at(at, size);
                self.paint(area, |canvas| canvas.bitmap(area, &Bitmap { rows, size, smooth: false }, brush))
            }
        }
    }

    pub(super) fn figure(&mut self, Figure { shape, ink, filled }: Figure) -> Outcome {
        let paint = self.state.palette.paint(ink);
        let source = Source::Figure(&shape, filled, paint);
        self.paint_as(source, shape.bounds(), |canvas| canvas.shape(&shape, filled, paint))
    }

    pub(super) fn composite(&mut self, composite: Composite) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let mut outcome = Ok(());
        composite.figures(&mut |figure| outcome = outcome.and(self.figure(figure)));
        outcome
    }

    pub(super) fn fill(&mut self, area: Area, ink: Ink) -> Outcome {
        self.figure(Figure::solid(Shape::Rectangle(area), ink))
    }

    /// Draws from `last` to `point`, or a dot if it is the first, and makes `point` the last.
    pub(super) fn line_to(&mut self, last: &mut Option<Point>, point: Point, ink: Ink) -> Outcome {
        let from = last.replace(point).unwrap_or(point);
        self.figure(Figure::outline(Shape::Line(from, point), ink))
    }

    fn path(&mut self, path: Path<'_>, ink: Ink) -> Outcome {
        let mut last = None;
        match path {
            Path::Points(points) => self.each(points, |engine, point| engine.line_to(&mut last, point, ink)),
            Path::Offsets(mut at, offsets) => {
                built::require(built::OFFSET_LINES)?;
                last = Some(at);
                self.each(offsets, |engine, offset| {
                    at += offset;
                    engine.line_to(&mut last, at, ink)
                })
            }
            Path::Chart { .. } if !built::CHARTS => built::require(false),
            Path::Chart { mut x, step, rows } => self.each(rows, |engine, y| {
                let point = Point::new(x, y.into());
                x += i32::from(step);
                engine.line_to(&mut last, point, ink)
            }),
        }
    }

    fn spectrum(&mut self, base: Point, max: u16, max_clears: bool, heights: List<'_, u16>) -> Outcome {
        built::require(built::CHARTS)?;
        let mut column = Area { top: base.y - i32::from(max), ..Area::pixel(base) };
        self.each(heights, |engine, height| {
            let top = if max_clears && height == max { base.y + 1 } else { base.y - i32::from(height) };
            let rest = Area { bottom: top - 1, ..column };
            let bar = Area { top, ..column };
            column = column.moved(Point::new(1, 0));
            engine.fill(rest, Ink::Background).and(engine.fill(bar, Ink::Foreground))
        })
    }

    fn video_memory(&mut self, start: u32, colors: List<'_, Color>) -> Outcome {
        built::require(built::VIDEO_MEMORY)?;
        let width = self.state.screen.size().width.max(1);
        let mut address = start;
        self.each(colors, |engine, color| {
            let at = Point::new((address % width) as i32, (address / width) as i32);
            address += 1;
            engine.paint(Area::pixel(at), |canvas| canvas.write(at, &[color.0]))
        })
    }

    fn pick(&mut self, at: Point) -> Result<Color, Fault> {
        built::require(built::PIXEL_PICKING)?;
        let frame = self.surface.memory().ok_or(Fault::NeedsFramebuffer)?;
        let pixel = frame.row(at.y).get(at.x as usize);
        pixel.map(|&pixel| Color(pixel)).ok_or(Fault::Unsupported("the point is off the screen"))
    }

    #[inline(never)]
    fn flood(&mut self, seed: Point, color: Color) -> Outcome {
        built::require(built::FLOOD_FILL)?;
        let changed = self.surface.memory().ok_or(Fault::NeedsFramebuffer)?.flood(seed, color);
        self.note_drawn(Source::Pixels, changed);
        Ok(())
    }

    pub(super) fn shift(&mut self, Shift { area, direction, distance, gap }: Shift) -> Outcome {
        built::require(built::SHIFTS)?;
        let gap = gap.map(|ink| self.state.palette.paint(ink));
        self.paint(area, |canvas| canvas.shift(direction, distance.into(), gap))
    }
}
