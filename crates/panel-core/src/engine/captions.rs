//! Strings that erase their own last value, and digits cut from a picture.

use super::{Engine, Outcome, blit};
use crate::built;
use crate::op::{Caption, Digits, Encoding, Font, Ink, Paste, Text, Transparency};
use crate::{Area, Fault, Note, Point, Size};

/// A strip holds the ten digits, the point and the comma.
const STRIP: &[u8; 12] = b"0123456789.,";

impl Engine<'_> {
    /// Ends all that belonged to the old background.
    pub(super) fn new_scene(&mut self) {
        if built::DEFINITIONS && self.profile().scenes {
            self.state.controls.remove(&|_| true);
            self.state.animations.stop(&|_| true);
            self.board.ram().iter_mut().skip(Caption::RAM_START).for_each(|byte| *byte = 0);
        }
    }

    pub(super) fn caption(&mut self, Caption { slot, mut text, width }: Caption<'_>) -> Outcome {
        built::require(built::DEFINITIONS)?;
        self.announce(&mut text);
        let screen = self.state.screen;
        let right = if width == 0 { screen.right } else { text.at.x + i32::from(width) - 1 };
        self.replace(slot, |engine| {
            engine.set_within(&text, Area { left: text.at.x, right, ..screen }, Size::zero(), screen)
        })
    }

    pub(super) fn digits(
        &mut self,
        Digits { slot, strip, at, from_right, string, colors }: Digits<'_>,
    ) -> Outcome {
        built::require(built::DEFINITIONS)?;
        if let Some(&other) = string.iter().find(|byte| !STRIP.contains(byte)) {
            return Err(Fault::OutOfRange("digit", other.into()));
        }
        let Size { width, height } = blit::header(self.storage, strip)?.size();
        let (cell, step) = if width >= height {
            (Size::new(width / 12, height), Point::new(width as i32 / 12, 0))
        } else {
            (Size::new(width, height / 12), Point::new(0, height as i32 / 12))
        };
        let size = Size::new(cell.width * string.len() as u32, cell.height);
        let area = Area::at(at - Point::new(if from_right { size.width as i32 } else { 0 }, 0), size);
        let text =
            Text { encoding: Encoding::Latin1, ..Text::new(at, Font::with_narrow(cell)).saying(string) };
        self.board.observe(Note::Text { at, characters: text.characters() });
        self.replace(slot, |engine| {
            let mut outcome = colors.1.map_or(Ok(()), |background| engine.fill(area, Ink::Color(background)));
            for (place, digit) in (0..).zip(string) {
                let index = STRIP.iter().take_while(|&other| other != digit).count() as i32;
                let to = area.corner() + Point::new(place * cell.width as i32, 0);
                let paste = Paste::cut(strip, Area::at(step * index, cell), to);
                outcome = outcome.and(
                    engine.paste(Paste { transparency: Transparency::Stencil(colors.0), ..paste }).map(drop),
                );
            }
            (area, outcome)
        })
    }

    /// Erases what was last drawn for `slot`, and remembers the area that `draw` returns.
    fn replace(&mut self, slot: u16, draw: impl FnOnce(&mut Self) -> (Area, Outcome)) -> Outcome {
        let address = (Caption::RAM_START + Caption::RAM_EACH * usize::from(slot)) as u32;
        let old = self.ram(address, Caption::RAM_EACH).map(|bytes| bytemuck::pod_read_unaligned(bytes));
        let [x, y, width, height]: [u16; 4] = old.unwrap_or_default();
        let erased =
            self.restore(Area::at(Point::new(x.into(), y.into()), Size::new(width.into(), height.into())));
        let (area, drawn) = draw(self);
        let area = area.intersection(self.state.screen);
        let new = [area.left as u16, area.top as u16, area.width() as u16, area.height() as u16];
        self.ram(address, Caption::RAM_EACH)?.copy_from_slice(bytemuck::bytes_of(&new));
        erased.and(drawn)
    }
}
