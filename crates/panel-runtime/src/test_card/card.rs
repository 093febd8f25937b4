//! What the test card shows.

use panel_core::{Area, Color, Point, Size, Touch};

use crate::view::draw::{outline, text};
use crate::{Contact, Frame, Input, Picture};

const BLACK: u16 = 0x0000;
const WHITE: u16 = 0xFFFF;
const GREY: u16 = 0x8410;
const RED: u16 = 0xF800;
const GREEN: u16 = 0x07E0;
const BLUE: u16 = 0x001F;
const YELLOW: u16 = 0xFFE0;
const CYAN: u16 = 0x07FF;

/// The card, and the last touch or key on it.
#[derive(Debug)]
pub(super) struct Card {
    background: Picture,
    /// The height of text, from which all else is measured: a fifteenth of a 4:3 card's.
    unit: i32,
    /// Where the finger is or last was, and whether it is still there.
    finger: Option<(Point, bool)>,
    status: String,
    /// What the last frame drew over the background: everything, before the first.
    covered: Vec<Area>,
}

impl Card {
    pub(super) fn new(size: Size) -> Self {
        let unit = ((size.height / 15).min(size.width / 20) as i32 / 4 * 4).max(8);
        let mut card = Self {
            background: Picture::black(size),
            unit,
            finger: None,
            status: "touch the corners".into(),
            covered: vec![Area::of(size)],
        };
        card.draw_edges();
        card.draw_orientation();
        card.draw_colors();
        card
    }

    pub(super) fn apply(&mut self, input: Input) {
        match input {
            Input::Touch(Touch::Press(at) | Touch::Move(at)) => {
                self.finger = Some((at, true));
                self.status = format!("touch {}, {}", at.x, at.y);
            }
            Input::Touch(Touch::Release) => {
                if let Some((at, down)) = &mut self.finger {
                    *down = false;
                    log::info!("touch at {}, {}", at.x, at.y);
                }
            }
            Input::Key { number, down } => {
                self.status = format!("key {number} {}", if down { "down" } else { "up" });
                log::info!("{}", self.status);
            }
        }
    }

    /// The card as it is now, with what has changed since the last call.
    pub(super) fn frame(&mut self) -> Frame {
        let mut picture = self.background.clone();
        let whole = Area::of(picture.size());
        text(&mut picture, self.at(0, 11), self.unit, YELLOW, &self.status);
        let mut covered = vec![Area { top: self.at(0, 9).y, bottom: self.at(0, 13).y, ..whole }];
        if let Some((Point { x, y }, down)) = self.finger {
            // The lines cross the whole card, since the finger hides the place where they meet.
            for line in [Area { left: x, right: x, ..whole }, Area { top: y, bottom: y, ..whole }] {
                let line = line.grown(self.unit / 32);
                picture.fill(line, if down { YELLOW } else { CYAN });
                covered.push(line);
            }
        }

        let mut frame = Frame {
            picture,
            backlight: Frame::FULL_BACKLIGHT,
            contact: Contact::Understood,
            ..Frame::default()
        };
        for area in self.covered.iter().chain(&covered) {
            frame.damage.add(area.intersection(whole));
        }
        self.covered = covered;
        frame
    }

    /// The point so many half units from the middle.
    fn at(&self, x: i32, y: i32) -> Point {
        Point::zero() + self.background.size() / 2 + Point::new(x, y) * (self.unit / 2)
    }

    /// The area from one such point up to another.
    fn area(&self, (left, top): (i32, i32), (right, bottom): (i32, i32)) -> Area {
        Area::between(self.at(left, top), self.at(right, bottom) - Point::new(1, 1))
    }

    /// A line on the outermost pixels, two more to tell how much is cut off, and a target in each corner.
    fn draw_edges(&mut self) {
        let whole = Area::of(self.background.size());
        for (depth, color) in [(0, WHITE), (self.unit / 4, GREY), (self.unit / 2, GREY)] {
            outline(&mut self.background, whole.grown(-depth), color);
        }
        let Area { left, top, right, bottom } = whole.grown(-self.unit * 3 / 2);
        for (x, y) in [(left, top), (right, top), (left, bottom), (right, bottom)] {
            let centre = Area::new(x, y, x, y);
            outline(&mut self.background, centre.grown(self.unit / 2), WHITE);
            self.background.fill(centre.grown(self.unit / 8), WHITE);
        }
    }

    /// An arrow and words, which show a turn or a mirror.
    fn draw_orientation(&mut self) {
        let tip = self.at(0, -13);
        for depth in 0..self.unit {
            self.background.fill(Area::new(-depth, depth, depth, depth).moved(tip), WHITE);
        }
        let Size { width, height } = self.background.size();
        for (x, y, words) in
            [(0, -9, "TOP"), (-14, -7, "< LEFT"), (14, -7, "RIGHT >"), (0, 8, &format!("{width} x {height}"))]
        {
            let at = self.at(x, y);
            text(&mut self.background, at, self.unit, WHITE, words);
        }
    }

    /// Named colours, each above a ramp that is even only if its bits arrive in order.
    fn draw_colors(&mut self) {
        let bars =
            [("RED", RED, WHITE), ("GREEN", GREEN, BLACK), ("BLUE", BLUE, WHITE), ("WHITE", WHITE, BLACK)];
        for (left, (name, color, ink)) in (-16..).step_by(8).zip(bars) {
            self.background.fill(self.area((left, -5), (left + 8, 2)), color);
            let at = self.at(left + 4, -2);
            text(&mut self.background, at, self.unit, ink, name);
            let ramp = self.area((left, 2), (left + 8, 6));
            for x in ramp.left..=ramp.right {
                let level = (255 * (x - ramp.left) / (ramp.right - ramp.left)) as u8;
                self.background
                    .fill(Area { left: x, right: x, ..ramp }, Color::from_rgb([level; 3]).0 & color);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_crosshair_follows_the_finger_and_all_change_is_damage() {
        for size in [Size::new(320, 240), Size::new(800, 480), Size::new(240, 320)] {
            let mut card = Card::new(size);
            let width = size.width as usize;
            let mut last = card.frame();
            for (input, lit) in [
                (Input::Touch(Touch::Press(Point::new(30, 40))), (30, 40, YELLOW)),
                (Input::Touch(Touch::Move(Point::new(200, 0))), (200, 0, YELLOW)),
                (Input::Touch(Touch::Release), (200, 0, CYAN)),
                (Input::Key { number: 63, down: true }, (200, 0, CYAN)),
            ] {
                card.apply(input);
                let frame = card.frame();
                let pixels = frame.picture.pixels();
                assert_eq!([pixels[100 * width + lit.0], pixels[lit.1 * width + 100]], [lit.2; 2]);
                assert!(pixels != last.picture.pixels());
                for (index, (new, old)) in pixels.iter().zip(last.picture.pixels()).enumerate() {
                    let at = Point::new((index % width) as i32, (index / width) as i32);
                    assert!(new == old || frame.damage.areas().iter().any(|area| area.contains(at)), "{at}");
                }
                last = frame;
            }
        }
    }

    #[test]
    fn every_size_has_its_outermost_pixels_lit() {
        for (width, height) in [(1, 1), (4096, 1), (1, 4096), (320, 240), (1920, 1080)] {
            let picture = Card::new(Size::new(width, height)).frame().picture;
            assert_eq!(
                [picture.pixels()[0], *picture.pixels().last().unwrap()].map(|p| p != BLACK),
                [true; 2]
            );
        }
    }
}
