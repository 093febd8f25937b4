//! Pages, cuts and icons.

use super::blit::{self, Blit};
use super::tables::{self, ICONS};
use super::{Engine, Outcome, canvas};
use crate::built;
use crate::dialect::{Fields, List};
use crate::drawn::Source;
use crate::op::{Ink, Layer, Paste, PictureOp, Transparency, Turn};
use crate::{Area, Color, Event, Fault, Key, PictureHeader, PictureId, Point, Size, StorageError};

/// What lies beneath the host's drawing, and is used to erase it.
pub(super) struct Backdrop {
    pub(super) page: u16,
    pub(super) picture: Option<PictureId>,
    pub(super) color: Color,
    spare: Option<PictureId>,
    /// How the screen is turned, and so each page.
    pub(super) turn: Turn,
    told_of_one_layer: bool,
}

impl Backdrop {
    pub(super) const fn new(color: Color) -> Self {
        Self { page: 0, picture: None, color, spare: None, turn: Turn::NONE, told_of_one_layer: false }
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn picture(&mut self, op: PictureOp<'_>) -> Outcome {
        match op {
            PictureOp::Pastes(_) | PictureOp::Erase(_) if !built::DEFINITIONS => built::require(false),
            PictureOp::LoadSpare(_) | PictureOp::FromPage { .. } | PictureOp::Decode(..) if !built::TURNS => {
                built::require(false)
            }
            PictureOp::Page(number) => self.show_page(number),
            PictureOp::LoadSpare(number) => {
                // After a failure, copies from the old page would be the wrong words.
                self.state.backdrop.spare = Some(PictureId::main(number));
                blit::header(self.storage, PictureId::main(number)).map(drop)
            }
            PictureOp::FromPage { spare, paste } => {
                let page = if spare { self.state.backdrop.spare } else { self.state.backdrop.picture };
                let picture = page.ok_or(Fault::BadValue("no page has been loaded into that area"))?;
                self.paste_turned(Paste { picture, ..paste }, self.state.backdrop.turn).map(drop)
            }
            PictureOp::Decode(address, paste) => {
                let size = self.profile().ram;
                let bytes =
                    super::ram::span(self.board, size, address, size.saturating_sub(address as usize))?;
                self.storage
                    .decode(bytes)
                    .map_err(|error| Fault::Unreadable(Key::Picture(PictureId::DECODED), error))?;
                self.paste(paste).map(drop)
            }
            PictureOp::AskPage => self.answer(Event::Page),
            PictureOp::Paste(paste) => self.show_picture(paste),
            PictureOp::Pastes(pastes) => self.each(pastes, Self::show_picture),
            PictureOp::Erase(pastes) => self.each(pastes, |engine, paste| {
                Blit::new(engine.storage, paste).and_then(|blit| engine.restore(blit.target))
            }),
            PictureOp::TableIcons(icons) => self.each(icons, |engine, (at, id)| engine.table_icon(at, id)),
            PictureOp::Row(first, numbers) => self.row_of_pictures(first, numbers),
            PictureOp::Save(number) => self.save_screen(Key::Picture(PictureId::main(number))),
        }
    }

    pub(super) fn show_page(&mut self, number: u16) -> Outcome {
        built::require(built::PAGES)?;
        let picture = PictureId::main(number);
        self.paste_turned(Paste::new(picture, Point::zero()), self.state.backdrop.turn)?;
        (self.state.backdrop.page, self.state.backdrop.picture) = (number, Some(picture));
        self.state.finger.forget_look();
        self.widgets_on_page()
    }

    /// Shows page 0, which need not exist.
    pub(super) fn show_first_page(&mut self) -> Outcome {
        match self.show_page(0) {
            Err(Fault::Unreadable(_, StorageError::Missing)) => self.widgets_on_page(),
            shown => shown,
        }
    }

    pub(crate) fn reload(&mut self, key: Key) {
        let page = self.state.backdrop.page;
        if self.profile().pages && key == Key::Picture(PictureId::main(page)) {
            self.blame_nothing();
            let shown = self.show_page(page);
            self.report(shown);
        }
    }

    /// A picture that is the whole screen becomes the background, unless pages are that.
    fn show_picture(&mut self, paste: Paste) -> Outcome {
        let area = self.paste(paste)?;
        let plain = paste.source.is_none() && paste.transparency == Transparency::None;
        if plain && area == self.state.screen && !self.profile().pages {
            self.state.backdrop.picture = Some(paste.picture);
            self.new_scene();
        }
        Ok(())
    }

    /// Returns the area that the picture takes, on the screen or off it.
    pub(super) fn paste(&mut self, paste: Paste) -> Result<Area, Fault> {
        self.paste_turned(paste, Turn::NONE)
    }

    fn paste_turned(&mut self, paste: Paste, turn: Turn) -> Result<Area, Fault> {
        let blit = Blit::turned(self.storage, paste, turn)?;
        if paste.restore && !blit.is_opaque() {
            self.restore(blit.target)?;
        }
        let has_bottom = self.surface.memory().is_some_and(|frame| frame.is_layered());
        let mut canvas = match (paste.layer, has_bottom) {
            (Layer::Bottom, true) => {
                self.surface.memory().ok_or(Fault::NeedsFramebuffer)?.bottom(blit.target)
            }
            _ => canvas(self.surface, blit.target),
        };
        let outcome = blit.draw(self.storage, &mut canvas).and(canvas.finish());
        self.note_drawn(Source::Pixels, blit.target);
        outcome?;

        let lacks_layer = paste.layer == Layer::Bottom && !has_bottom;
        if lacks_layer && !core::mem::replace(&mut self.state.backdrop.told_of_one_layer, true) {
            self.report(Err(Fault::Unsupported(
                "there is no RAM for the bottom layer; its pictures go on top",
            )));
        }
        Ok(blit.target)
    }

    pub(super) fn clear(&mut self, ink: Ink) -> Outcome {
        if let Some(color) = self.state.palette.paint(ink).color() {
            let picture = self.state.backdrop.picture.filter(|_| self.profile().pages);
            (self.state.backdrop.color, self.state.backdrop.picture) = (color, picture);
            self.new_scene();
        }
        self.fill(self.state.screen, ink)
    }

    /// Repaints `area` from the backdrop.
    pub(super) fn restore(&mut self, area: Area) -> Outcome {
        let area = area.intersection(self.state.screen);
        let page = self.state.backdrop.picture.map(|id| Paste::new(id, Point::zero()));
        let blit = page.and_then(|page| Blit::turned(self.storage, page, self.state.backdrop.turn).ok());
        if !blit.as_ref().is_some_and(|blit| blit.is_opaque() && blit.target.intersection(area) == area) {
            self.fill(area, Ink::Color(self.state.backdrop.color))?;
        }
        let mut canvas = canvas(self.surface, area);
        let outcome = blit.map_or(Ok(()), |blit| blit.draw(self.storage, &mut canvas)).and(canvas.finish());
        self.note_drawn(Source::Pixels, area);
        outcome
    }

    fn table_icon(&mut self, at: Point, id: u16) -> Outcome {
        built::require(built::TABLE_ICONS)?;
        let entry: [u8; 10] = tables::entry(self.storage, ICONS, id.into())?;
        let mut fields = Fields::new(&entry);
        self.paste(Paste::cut(PictureId::main(fields.word("picture")?), fields.area("area")?, at)).map(drop)
    }

    fn row_of_pictures(&mut self, mut paste: Paste, numbers: List<'_, u16>) -> Outcome {
        built::require(built::ICON_LIBRARIES)?;
        self.each(numbers, |engine, number| {
            paste.picture.number = number;
            paste.at.x = engine.paste(paste)?.right + 1 + engine.state.text.spacing.width as i32;
            Ok(())
        })
    }

    fn save_screen(&mut self, key: Key) -> Outcome {
        built::require(built::SAVED_SCREENS)?;
        let frame = self.surface.memory().ok_or(Fault::NeedsFramebuffer)?;
        let Size { width, height } = frame.area().size();
        let mut write = || {
            self.storage.begin(key)?;
            self.storage.append(&PictureHeader::new(width as u16, height as u16).to_bytes())?;
            let buffer = &mut self.scratch.0;
            for piece in frame.pixels().chunks(buffer.len()) {
                buffer.iter_mut().zip(piece).for_each(|(stored, pixel)| *stored = pixel.to_le());
                self.storage.append(bytemuck::cast_slice(&buffer[..piece.len()]))?;
            }
            self.storage.commit()
        };
        write().map_err(Fault::NotStored)?;
        self.answer(Event::Stored)
    }
}
