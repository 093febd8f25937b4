//! A scene at one moment, and drawing it on a screen.

use panel_core::{Area, Color, Point, Size};
use tiny_skia::{FillRule, Mask, Transform};

use crate::mark::Mark;
use crate::marks::Serial;

/// A picture taken apart into a ground of pixels and the marks above it.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    size: Size,
    pub(crate) ground: Vec<u16>,
    /// The oldest mark that may show in each pixel.
    pub(crate) min_serials: Vec<Serial>,
    pub(crate) marks: Vec<(Serial, Mark)>,
}

/// Where the picture lies on a screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    screen: Size,
    area: Area,
    quarter_turns: u8,
}

impl Placement {
    /// The picture is turned clockwise, and then fills `area` of a screen of this size.
    pub const fn new(screen: Size, area: Area, quarter_turns: u8) -> Self {
        Self { screen, area, quarter_turns }
    }

    /// From the pixels of a picture of `size` to the screen's.
    fn transform(self, size: Size) -> Transform {
        let turn = match self.quarter_turns % 4 {
            0 => Transform::identity(),
            1 => Transform::from_row(0.0, 1.0, -1.0, 0.0, 1.0, 0.0),
            2 => Transform::from_row(-1.0, 0.0, 0.0, -1.0, 1.0, 1.0),
            _ => Transform::from_row(0.0, -1.0, 1.0, 0.0, 0.0, 1.0),
        };
        Transform::from_scale(1.0 / size.width as f32, 1.0 / size.height as f32)
            .post_concat(turn)
            .post_scale(self.area.size().width as f32, self.area.size().height as f32)
            .post_translate(self.area.left as f32, self.area.top as f32)
    }
}

impl Sketch {
    /// The picture's size.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The picture without its marks: RGB565, row by row.
    pub fn ground(&self) -> &[u16] {
        &self.ground
    }

    /// Draws the marks in `area` of a screen's `pixels`, which must hold the scaled ground there.
    pub fn draw(&self, placement: Placement, area: Area, pixels: &mut [u16]) {
        let to_screen = placement.transform(self.size);
        let Some(to_picture) = to_screen.invert() else { return };
        let area = area.intersection(placement.area).intersection(Area::of(placement.screen));
        for (serial, mark) in &self.marks {
            let part = screen_area(to_screen, mark.area).intersection(area);
            let Some(mask) = coverage(mark, to_screen, part) else { continue };
            for (y, row) in (part.top..).zip(mask.data().chunks_exact(mask.width() as usize)) {
                let line = &mut pixels[y as usize * placement.screen.width as usize..];
                for (x, &share) in (part.left..).zip(row) {
                    if share == 0 || line[x as usize] == mark.color.0 {
                        continue;
                    }
                    let [column, row] = map(to_picture, x as f32 + 0.5, y as f32 + 0.5);
                    let at = Point::new(column as i32, row as i32);
                    if mark.area.contains(at) && self.min_serial(at) <= *serial {
                        line[x as usize] = blend(Color(line[x as usize]), mark.color, share).0;
                    }
                }
            }
        }
    }

    fn min_serial(&self, at: Point) -> Serial {
        self.min_serials[at.y as usize * self.size.width as usize + at.x as usize]
    }

    /// Takes `size`. Returns whether that is new, in which case every pixel has to be filled in.
    pub(crate) fn resize(&mut self, size: Size) -> bool {
        let count = size.width as usize * size.height as usize;
        self.ground.resize(count, 0);
        self.min_serials.resize(count, 0);
        std::mem::replace(&mut self.size, size) != size
    }
}

/// How much of each screen pixel in `part` a mark covers, unless `part` is empty.
fn coverage(mark: &Mark, to_screen: Transform, part: Area) -> Option<Mask> {
    let mut mask = Mask::new(part.size().width, part.size().height)?;
    let onto_mask = to_screen.post_translate(-part.left as f32, -part.top as f32);
    for path in mark.paths(to_screen.sx.hypot(to_screen.ky)).iter().flatten() {
        mask.fill_path(path, FillRule::Winding, true, onto_mask);
    }
    Some(mask)
}

fn map(transform: Transform, x: f32, y: f32) -> [f32; 2] {
    [transform.sx * x + transform.kx * y + transform.tx, transform.ky * x + transform.sy * y + transform.ty]
}

/// The screen's pixels whose centres are in the picture's `area`.
fn screen_area(to_screen: Transform, area: Area) -> Area {
    let corner = |x, y| map(to_screen, x as f32, y as f32).map(|along| along.round() as i32).into();
    let edges = Area::between(corner(area.left, area.top), corner(area.right + 1, area.bottom + 1));
    Area { right: edges.right - 1, bottom: edges.bottom - 1, ..edges }
}

/// Mixes `share` 255ths of `ink` into a pixel.
fn blend(pixel: Color, ink: Color, share: u8) -> Color {
    let channel = |shift: u16, top| {
        let (from, to) = (pixel.0 >> shift & top, ink.0 >> shift & top);
        ((from * u16::from(u8::MAX - share) + to * u16::from(share) + 127) / 255) << shift
    };
    Color(channel(11, 31) | channel(5, 63) | channel(0, 31))
}
