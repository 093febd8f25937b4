//! The pictures and shapes that lie on the backdrop, and come back when something on them is erased.

use heapless::Vec;

use super::Io;
use super::blit::Blit;
use crate::op::{Figure, Ink, Layer, Paste, Polygon, Shape, Transparency, Turn};
use crate::{Area, Color, Fault, Outcome, PictureId, Point, Size, built};

/// A key table's cuts are patches too, but few show at once.
const CAPACITY: usize = built::room(built::PATCHES, 32, built::room(built::STORED_COMMANDS, 4, 0));

/// A point in half the RAM. One that does not fit is far off any screen, and its patch is not kept.
type Spot = (i16, i16);

fn spot(point: Point) -> Option<Spot> {
    Some((point.x.try_into().ok()?, point.y.try_into().ok()?))
}

fn point((x, y): Spot) -> Point {
    Point::new(x.into(), y.into())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    /// With the place of its top-left pixel, and its opacity.
    Picture(PictureId, Spot, u8),
    /// A rectangle's two corners and its radii, its colour, and whether it is filled.
    Rounded([Spot; 3], Color, bool),
    /// So many of these corners, its colour, and whether it is filled. With two it is a line.
    Polygon([Spot; Polygon::MAX_CORNERS], u8, Color, bool),
    /// The backdrop shows again.
    Hole,
}

impl Content {
    fn of(Figure { shape, ink, filled }: Figure) -> Option<Self> {
        let Ink::Color(color) = ink else { return None };
        let rounded = |area: Area, radii: Size| {
            let spots = [
                spot(area.corner())?,
                spot(Point::new(area.right, area.bottom))?,
                spot(Point::zero() + radii)?,
            ];
            Some(Self::Rounded(spots, color, filled))
        };
        let polygon = |corners: &[Point]| {
            let mut spots = [(0, 0); Polygon::MAX_CORNERS];
            spots
                .iter_mut()
                .zip(corners)
                .try_for_each(|(kept, &corner)| spot(corner).map(|corner| *kept = corner))?;
            Some(Self::Polygon(spots, corners.len() as u8, color, filled))
        };
        match shape {
            Shape::Rectangle(area) => rounded(area, Size::zero()),
            Shape::Rounded(area, radii) => rounded(area, radii),
            Shape::Line(from, to) => polygon(&[from, to]),
            Shape::Polygon(corners) => polygon(corners.corners()),
            _ => None,
        }
    }

    fn draw(self, io: &mut Io<'_>, part: Area) -> Outcome {
        let (shape, color, filled) = match self {
            Self::Picture(picture, at, opacity) => {
                let transparency =
                    if opacity == u8::MAX { Transparency::None } else { Transparency::Opacity(opacity) };
                let blit = Blit::new(
                    io.storage,
                    Paste { transparency, ..Paste::new(picture, point(at)) },
                    Turn::NONE,
                )?;
                return io.draw_blit(&blit, Layer::Top, part);
            }
            Self::Rounded([first, last, (across, down)], color, filled) => {
                let area = Area::between(point(first), point(last));
                let radii = Size::new(across as u32, down as u32);
                (
                    if radii == Size::zero() { Shape::Rectangle(area) } else { Shape::Rounded(area, radii) },
                    color,
                    filled,
                )
            }
            Self::Polygon(corners, count, color, filled) => {
                (Shape::Polygon(Polygon::new(&corners.map(point)[..count.into()])), color, filled)
            }
            Self::Hole => return io.restore_ground(part),
        };
        io.figure_within(&Figure { shape, ink: Ink::Color(color), filled }, part)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Patch {
    corners: [Spot; 2],
    content: Content,
}

impl Patch {
    /// Its part of the screen.
    fn area(&self) -> Area {
        Area::between(point(self.corners[0]), point(self.corners[1]))
    }
}

/// From the lowest up. When there are too many, the smallest is forgotten.
pub(super) struct Patches(Vec<Patch, CAPACITY>);

impl Patches {
    pub(super) const fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}

impl Io<'_> {
    /// Like [`Self::paste`], for a picture that [`Self::restore`] is to bring back.
    pub(crate) fn paste_and_keep(&mut self, paste: Paste) -> Result<Area, Fault> {
        let area = self.paste(paste)?;
        self.keep_picture(paste).map(|()| area)
    }

    pub(crate) fn keep_picture(&mut self, paste: Paste) -> Outcome {
        let blit = Blit::new(self.storage, paste, Turn::NONE)?;
        let opacity = if let Transparency::Opacity(opacity) = paste.transparency { opacity } else { u8::MAX };
        if let Some(at) = spot(paste.at - paste.source.map_or(Point::zero(), Area::corner)) {
            self.keep(blit.target, Content::Picture(paste.picture, at, opacity), blit.is_opaque());
        }
        Ok(())
    }

    pub(crate) fn keep_figure(&mut self, figure: Figure) {
        if let Some(content) = Content::of(figure) {
            self.keep(
                figure.shape.bounds(),
                content,
                figure.filled && matches!(figure.shape, Shape::Rectangle(_)),
            );
        }
    }

    /// Repaints `area` from the backdrop, and forgets the patches there.
    pub(crate) fn wipe(&mut self, area: Area) -> Outcome {
        self.keep(area, Content::Hole, true);
        self.restore_ground(area)
    }

    fn keep(&mut self, area: Area, content: Content, opaque: bool) {
        let area = area.intersection(self.screen());
        if CAPACITY == 0 || area.is_empty() {
            return;
        }
        let patch = Patch {
            corners: [(area.left as i16, area.top as i16), (area.right as i16, area.bottom as i16)],
            content,
        };
        let patches = &mut self.state.patches.0;
        patches.retain(|old| *old != patch && !(opaque && old.area().intersection(area) == old.area()));
        if content == Content::Hole && patches.iter().all(|other| other.area().intersection(area).is_empty())
        {
            return;
        }
        let pixels = |&index: &usize| patches[index].area().width() * patches[index].area().height();
        if patches.is_full()
            && let Some(smallest) = (0..patches.len()).min_by_key(pixels)
        {
            patches.remove(smallest);
        }
        let _ = patches.push(patch);
    }

    pub(super) fn restore_patches(&mut self, area: Area) -> Outcome {
        let mut outcome = Ok(());
        for index in 0..self.state.patches.0.len().min(CAPACITY) {
            let patch = self.state.patches.0[index];
            let part = patch.area().intersection(area);
            if !part.is_empty() {
                outcome = outcome.and(patch.content.draw(self, part));
            }
        }
        outcome
    }
}
