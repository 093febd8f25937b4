//! Quarter turns.

use std::fmt;
use std::str::FromStr;

use panel_core::{Area, Point, Size};

use crate::Error;

/// How far the picture is turned clockwise on a screen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Rotation {
    /// Upright.
    #[default]
    Deg0,
    /// The picture's top is at the screen's right.
    Deg90,
    /// Upside down.
    Deg180,
    /// The picture's top is at the screen's left.
    Deg270,
}

impl Rotation {
    /// Every rotation, in order.
    pub const ALL: [Self; 4] = [Self::Deg0, Self::Deg90, Self::Deg180, Self::Deg270];

    /// The size of a picture once it has been turned.
    pub fn turn_size(self, size: Size) -> Size {
        match self {
            Self::Deg0 | Self::Deg180 => size,
            Self::Deg90 | Self::Deg270 => Size::new(size.height, size.width),
        }
    }

    /// The turn that undoes this one.
    pub(crate) fn inverse(self) -> Self {
        Self::ALL[(4 - self as usize) % 4]
    }

    /// Where a pixel of a picture of `size` goes.
    pub(crate) fn turn(self, Point { x, y }: Point, size: Size) -> Point {
        let Area { right, bottom, .. } = Area::of(size);
        match self {
            Self::Deg0 => Point::new(x, y),
            Self::Deg90 => Point::new(bottom - y, x),
            Self::Deg180 => Point::new(right - x, bottom - y),
            Self::Deg270 => Point::new(y, right - x),
        }
    }

    /// Where the pixels of `area` go, leaving out any beyond a picture of `size`.
    pub(crate) fn turn_area(self, area: Area, size: Size) -> Area {
        let area = area.intersection(Area::of(size));
        if area.is_empty() {
            return Area::EMPTY;
        }
        Area::between(self.turn(area.corner(), size), self.turn(Point::new(area.right, area.bottom), size))
    }
}

/// The degrees, as a bare number.
impl fmt::Display for Rotation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (*self as u16 * 90).fmt(formatter)
    }
}

impl FromStr for Rotation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim() {
            "0" => Ok(Self::Deg0),
            "90" => Ok(Self::Deg90),
            "180" => Ok(Self::Deg180),
            "270" => Ok(Self::Deg270),
            _ => Err(Error::new(
                format_args!("rotate by {text:?}"),
                "the picture turns clockwise, in quarters",
                "write 0, 90, 180 or 270",
            )),
        }
    }
}
