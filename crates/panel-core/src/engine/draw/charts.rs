//! Lines, charts and pixels, from lists.

use crate::dialect::List;
use crate::op::{Composite, Figure, Ink, Path, Shape};
use crate::{Area, Color, Fault, Io, Outcome, Point, built};

/// In a dialect with scenes, erasing brings the figure back.
pub(crate) fn figure(io: &mut Io<'_>, figure: Figure) -> Outcome {
    if built::DEFINITIONS && io.profile().scenes && io.profile().patches {
        io.keep_figure(figure);
    }
    io.figure(figure)
}

pub(crate) fn composite(io: &mut Io<'_>, composite: Composite) -> Outcome {
    built::require(built::COMPOSITES)?;
    let mut outcome = Ok(());
    composite.figures(&mut |figure| outcome = outcome.and(self::figure(io, figure)));
    outcome
}

pub(crate) fn path(io: &mut Io<'_>, path: Path<'_>, ink: Ink) -> Outcome {
    let mut last = if let Path::Offsets(first, _) = path { Some(first) } else { None };
    // The first point is a dot.
    let mut line_to =
        |point| io.figure(Figure::outline(Shape::Line(last.replace(point).unwrap_or(point), point), ink));
    match path {
        Path::Points(points) => points.run_all(line_to),
        Path::Offsets(mut at, offsets) => {
            built::require(built::OFFSET_LINES)?;
            offsets.run_all(|offset| {
                at += offset;
                line_to(at)
            })
        }
        Path::Chart { mut x, step, rows } => {
            built::require(built::CHARTS)?;
            rows.run_all(|y| {
                let point = Point::new(x, y.into());
                x += i32::from(step);
                line_to(point)
            })
        }
    }
}

pub(crate) fn spectrum(
    io: &mut Io<'_>,
    base: Point,
    max: u16,
    max_clears: bool,
    heights: List<'_, u16>,
) -> Outcome {
    built::require(built::CHARTS)?;
    let mut column = Area { top: base.y - i32::from(max), ..Area::pixel(base) };
    heights.run_all(|height| {
        let top = if max_clears && height == max { base.y + 1 } else { base.y - i32::from(height) };
        let rest = Area { bottom: top - 1, ..column };
        let bar = Area { top, ..column };
        column = column.moved(Point::new(1, 0));
        io.fill(rest, Ink::Background).and(io.fill(bar, Ink::Foreground))
    })
}

pub(crate) fn curve_column(
    io: &mut Io<'_>,
    column: Area,
    wipe: Color,
    dots: List<'_, (u16, Color)>,
) -> Outcome {
    built::require(built::CHARTS)?;
    io.fill(column, Ink::Color(wipe))?;
    dots.run_all(|(y, color)| io.fill(Area::row(column.left, column.right, y.into()), Ink::Color(color)))
}

pub(crate) fn video_memory(io: &mut Io<'_>, mut address: u32, colors: List<'_, Color>) -> Outcome {
    built::require(built::VIDEO_MEMORY)?;
    let width = io.screen().size().width.max(1);
    colors.run_all(|color| {
        let at = Point::new((address % width) as i32, (address / width) as i32);
        address += 1;
        io.paint(Area::pixel(at), |canvas| canvas.write(at, &[color.0]))
    })
}

pub(crate) fn pick(io: &mut Io<'_>, at: Point) -> Result<Color, Fault> {
    built::require(built::PIXEL_PICKING)?;
    io.pixel(at)
}
