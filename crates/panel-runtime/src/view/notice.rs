//! A message from `panel` itself, shown on the screen.

use panel_core::{Area, Point, Size};

use super::draw;
use crate::{Picture, Rotation};

const BACKGROUND: u16 = 0x2104;
const HEADING: u16 = 0xFFFF;
const DETAIL: u16 = 0xFE60;
/// The smallest text, in pixels.
const MIN_TEXT_HEIGHT: u32 = 16;

/// A message for the person at the screen, who may have no terminal.
///
/// Put it in [`Frame::notice`](crate::Frame::notice). A [`Viewport`](crate::Viewport) draws it in a band
/// across the middle, at the screen's own resolution, so it can be read however far the picture is shrunk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// What `panel` is doing.
    pub heading: String,
    /// How that goes, or what to check. It may be empty.
    pub detail: String,
}

impl Notice {
    /// Both texts are wrapped to the screen, and are drawn in narrow cells that suit Latin letters.
    pub fn new(heading: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { heading: heading.into(), detail: detail.into() }
    }

    /// Draws the band, turned as the picture is, and returns its area.
    pub(super) fn draw(&self, screen: &mut Picture, rotation: Rotation) -> Area {
        let upright = rotation.turn_size(screen.size());
        let band = self.band(upright);
        let top = (upright.height - band.size().height) / 2;
        let area = Area::at(Point::new(0, top as i32), band.size());
        let stride = screen.size().width as usize;
        for (y, row) in (area.top..).zip(band.pixels().chunks(upright.width as usize)) {
            for (x, &color) in (0..).zip(row) {
                let at = rotation.turn(Point::new(x, y), upright);
                screen.pixels_mut()[at.y as usize * stride + at.x as usize] = color;
            }
        }
        rotation.turn_area(area, upright)
    }

    fn band(&self, screen: Size) -> Picture {
        let height = ((screen.width / 25).min(screen.height / 20) / 8 * 8).max(MIN_TEXT_HEIGHT);
        let columns = (screen.width / (height / 2)).saturating_sub(2).max(1) as usize;
        let colored = |text, color| wrap(text, columns).into_iter().map(move |line| (line, color));
        let lines: Vec<_> = colored(&self.heading, HEADING).chain(colored(&self.detail, DETAIL)).collect();

        let pitch = height * 5 / 4;
        let size = Size::new(screen.width, (pitch * (lines.len() as u32 + 1)).min(screen.height));
        let mut band = Picture::black(size);
        band.fill(Area::of(size), BACKGROUND);
        for (row, (line, color)) in (1..).zip(&lines) {
            let centre = Point::new(size.width as i32 / 2, row * pitch as i32);
            draw::text(&mut band, centre, height as i32, *color, line);
        }
        band
    }
}

/// Breaks `text` between words, and within a word that is longer than a line.
fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        for piece in word.chars().collect::<Vec<_>>().chunks(columns) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + 1 + piece.len() <= columns => {
                    line.push(' ');
                    line.extend(piece);
                }
                _ => lines.push(piece.iter().collect()),
            }
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words_and_inside_long_ones() {
        assert_eq!(wrap("on a /dev/ttyUSB0 at 96", 8), ["on a", "/dev/tty", "USB0 at", "96"]);
        assert!(wrap("", 8).is_empty());
    }

    #[test]
    fn any_screen_will_do() {
        let notice = Notice::new("heading 串口", "detail ".repeat(99));
        for (width, height) in [(1, 1), (3, 500), (500, 3)] {
            for rotation in Rotation::ALL {
                let mut screen = Picture::black(Size::new(width, height));
                let area = notice.draw(&mut screen, rotation);
                assert_eq!(area.intersection(Area::of(screen.size())), area);
            }
        }
    }
}
