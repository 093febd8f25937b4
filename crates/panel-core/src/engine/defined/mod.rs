//! Commands whose meaning is defined in storage, and the controls that they make.

mod calls;
mod captions;
mod controls;
mod registers;

pub(super) use captions::{caption, digits};
pub(super) use controls::Controls;
pub(super) use registers::Registers;

use super::Engine;
use crate::op::{Book, Gesture, Tag};
use crate::{Event, Fault, Io, Outcome, Point, StorageError, built};
use controls::{Released, Slider};

/// What controls do that needs a definition to be run.
impl Engine {
    pub(super) fn show_slider(&mut self, io: &mut Io<'_>, slider: Slider) -> Outcome {
        self.run_beneath(io, slider.beneath);
        self.controls.show_slider(io, &self.module, slider)
    }

    pub(super) fn drag_slider(&mut self, io: &mut Io<'_>, at: Point) -> Outcome {
        built::require(built::DEFINITIONS)?;
        self.controls.dragged_slider(at).map_or(Ok(()), |slider| self.show_slider(io, slider))
    }

    pub(super) fn show_book(&mut self, io: &mut Io<'_>, tag: Tag, book: Book) -> Outcome {
        let leaf = self.module.leaf;
        match self.show_page(io, book.picture.unwrap_or(leaf.into())) {
            Err(Fault::Unreadable(_, StorageError::Missing)) if book.picture.is_none() => {
                io.restore(io.screen())?
            }
            shown => shown?,
        }
        self.end_scene(io);
        if let Some(Tag { opcode, number: count }) = book.contents {
            (0..count).for_each(|number| self.run_beneath(io, Tag::of(opcode, number)));
        }
        self.controls.book = Some((tag, book, leaf));
        Ok(())
    }

    pub(super) fn release_control(&mut self, io: &mut Io<'_>, from: Point, to: Point) -> Outcome {
        built::require(built::DEFINITIONS)?;
        match self.controls.release(io, &self.module, from, to) {
            Some(Released::Run(commands)) => self.run_commands(io, commands),
            Some(Released::TurnTo(tag, leaf)) => {
                self.module.leaf = leaf;
                self.run_beneath(io, Some(tag));
                self.module.leaf = 0;
                self.module.answer(io, Event::Control(tag, Gesture::Turned(leaf, io.page())))
            }
            None => Ok(()),
        }
    }
}
