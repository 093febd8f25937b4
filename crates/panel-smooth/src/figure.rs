//! The outlines of shapes. A pixel is a square of side 1, so a line runs through pixels' centres.

use std::f32::consts::TAU;

use panel_core::op::Shape;
use panel_core::{Area, Point, Size};
use tiny_skia::{LineCap, LineJoin, Path, PathBuilder, Stroke};

/// A whole turn, in the half degrees of a [`Shape`].
const TURN: u16 = 720;

/// Whether a shape has an edge that is neither level nor upright, and is one that [`paths`] knows.
pub(crate) fn benefits_from_smoothing(shape: &Shape) -> bool {
    match *shape {
        Shape::Line(from, to) => from.x != to.x && from.y != to.y,
        Shape::Rounded(_, radii) => radii.width > 0 && radii.height > 0,
        Shape::Arc { radius, sweep, .. } | Shape::Ring { radius, sweep, .. } if sweep > 0 => {
            radius > 0 || shape.bounds().size().width > 1
        }
        Shape::Circle { radius, .. } => radius > 0,
        Shape::Polygon(_) => shape.bounds().size().width > 1 && shape.bounds().size().height > 1,
        _ => false,
    }
}

/// The paths that cover a shape when each is filled.
pub(crate) fn paths(shape: &Shape, filled: bool, scale: f32) -> [Option<Path>; 2] {
    let mut path = PathBuilder::new();
    let (width, has_inside) = match *shape {
        Shape::Line(from, to) => {
            join(&mut path, &[from, to]);
            (1.0, false)
        }
        Shape::Polygon(polygon) => {
            join(&mut path, polygon.corners());
            path.close();
            (1.0, filled)
        }
        Shape::Rounded(area, radii) => {
            rounded(&mut path, area, radii);
            (1.0, filled)
        }
        Shape::Circle { radius, .. } => {
            rounded(&mut path, shape.bounds(), Size::new_equal(radius.into()));
            (1.0, filled)
        }
        Shape::Arc { centre, radius, start, sweep } => {
            arc(&mut path, middle(centre), [radius.into(); 2], start, sweep);
            (1.0, false)
        }
        Shape::Ring { centre, radius, width, start, sweep } => {
            arc(&mut path, middle(centre), [f32::from(radius) + f32::from(width) / 2.0; 2], start, sweep);
            (f32::from(width) + 1.0, false)
        }
        _ => return [None, None],
    };
    let Some(path) = path.finish() else { return [None, None] };
    let pen = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    [path.stroke(&pen, scale), has_inside.then_some(path)]
}

fn middle(pixel: Point) -> [f32; 2] {
    [pixel.x as f32 + 0.5, pixel.y as f32 + 0.5]
}

fn extend(path: &mut PathBuilder, [x, y]: [f32; 2]) {
    if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
}

fn join(path: &mut PathBuilder, pixels: &[Point]) {
    for &pixel in pixels {
        extend(path, middle(pixel));
    }
}

fn rounded(path: &mut PathBuilder, area: Area, radii: Size) {
    let radii = radii.component_min(area.size().saturating_sub(Size::new(1, 1)) / 2);
    let (x, y) = (radii.width as i32, radii.height as i32);
    let core = Area::new(area.left + x, area.top + y, area.right - x, area.bottom - y);
    let centres =
        [(core.right, core.bottom), (core.left, core.bottom), (core.left, core.top), (core.right, core.top)];
    for (quarter, centre) in (0..).zip(centres) {
        arc(path, middle(centre.into()), [x as f32, y as f32], quarter * (TURN / 4), TURN / 4);
    }
    path.close();
}

/// Adds part of an ellipse, as cubic curves of at most an eighth of a turn.
fn arc(path: &mut PathBuilder, centre: [f32; 2], radii: [f32; 2], start: u16, sweep: u16) {
    let radians = |angle| f32::from(angle) * TAU / f32::from(TURN);
    let pieces = sweep.min(TURN).div_ceil(TURN / 8);
    let step = radians(sweep.min(TURN)) / f32::from(pieces);
    let handle = 4.0 / 3.0 * (step / 4.0).tan();
    // The point at `angle`, moved `along` its tangent.
    let point = |angle: f32, along| {
        let (sine, cosine) = angle.sin_cos();
        [centre[0] + radii[0] * (cosine - along * sine), centre[1] + radii[1] * (sine + along * cosine)]
    };
    extend(path, point(radians(start), 0.0));
    for piece in 0..pieces {
        let from = radians(start) + step * f32::from(piece);
        let [a, b, c] = [point(from, handle), point(from + step, -handle), point(from + step, 0.0)];
        path.cubic_to(a[0], a[1], b[0], b[1], c[0], c[1]);
    }
}
