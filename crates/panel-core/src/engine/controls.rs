//! The buttons, sliders and swipes that commands put on the screen, and that a new background takes away.

use crate::built;
use heapless::Vec;

use super::{Engine, Outcome};
use crate::op::{Bar, Book, Commands, Composite, ControlOp, Face, Gesture, Tag};
use crate::{Area, Direction, Event, Fault, Point, StorageError};

const MAX_BUTTONS: usize = built::room(built::DEFINITIONS, 32, 0);
const MAX_SLIDERS: usize = built::room(built::DEFINITIONS, 4, 0);
/// How far a finger must travel to swipe.
const SWIPE_PIXELS: i32 = 50;
const FULL: Fault = Fault::Unsupported("there is no room for more than 32 buttons or 4 sliders");

#[derive(Clone, Copy)]
struct Button {
    edges: [u16; 4],
    visible: bool,
    commands: Commands,
}

impl Button {
    fn area(&self) -> Area {
        let [left, top, right, bottom] = self.edges.map(i32::from);
        Area::new(left, top, right, bottom)
    }

    /// It reaches one pixel past its right and bottom edges, as on the modules.
    fn is_hit(&self, at: Point) -> bool {
        self.area().union(self.area().moved(Point::new(1, 1))).contains(at)
    }
}

#[derive(Clone, Copy)]
struct Slider {
    tag: Tag,
    bar: Bar,
    beneath: Option<Tag>,
    percent: u8,
}

pub(super) struct Controls {
    buttons: Vec<Button, MAX_BUTTONS>,
    sliders: Vec<Slider, MAX_SLIDERS>,
    swipe: Option<Tag>,
    book: Option<(Tag, Book, u8)>,
    /// The control under the finger.
    held: Option<Tag>,
    register: u8,
    /// The page that a book's command is being run for.
    pub(super) leaf: u8,
}

impl Controls {
    pub(super) const fn new() -> Self {
        Self {
            buttons: Vec::new(),
            sliders: Vec::new(),
            swipe: None,
            book: None,
            held: None,
            register: 0,
            leaf: 0,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.buttons.is_empty() && self.sliders.is_empty() && self.swipe.is_none() && self.book.is_none()
    }

    pub(super) fn remove(&mut self, unwanted: &dyn Fn(Tag) -> bool) {
        self.buttons.retain(|button| !unwanted(button.commands.definition));
        self.sliders.retain(|slider| !unwanted(slider.tag));
        self.swipe = self.swipe.filter(|&tag| !unwanted(tag));
        self.book = self.book.filter(|&(tag, ..)| !unwanted(tag));
    }

    fn button(&self, tag: Option<Tag>) -> Option<Button> {
        self.buttons.iter().copied().find(|button| Some(button.commands.definition) == tag)
    }

    fn slider(&self, tag: Option<Tag>) -> Option<Slider> {
        self.sliders.iter().copied().find(|slider| Some(slider.tag) == tag)
    }
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn control(&mut self, op: ControlOp) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let chosen = self.state.controls.register;
        match op {
            ControlOp::Run(commands) => self.run_commands(commands)?,
            ControlOp::Button(face, commands) => self.show_button(face, commands)?,
            ControlOp::Slider(tag, bar, beneath) => {
                let percent = self.state.controls.slider(Some(tag)).map_or(0, |slider| slider.percent);
                self.show_slider(Slider { tag, bar, beneath, percent })?;
            }
            ControlOp::Swipe(tag) => self.state.controls.swipe = Some(tag),
            ControlOp::Book(tag, book) => self.show_book(tag, book)?,
            ControlOp::Remove(tag) => {
                let controls = &mut self.state.controls;
                let button =
                    controls.button(Some(tag)).filter(|button| button.visible).map(|button| button.area());
                let slider = controls.slider(Some(tag)).map(|Slider { bar, .. }| bar.area(bar.length));
                controls.remove(&|other| other == tag);
                button.or(slider).map_or(Ok(()), |area| self.restore(area))?;
            }
            ControlOp::StopAll(opcode) => {
                self.state.controls.remove(&|tag| tag.opcode == opcode);
                self.state.animations.stop(&|tag| tag.opcode == opcode);
            }
            ControlOp::Select(register) => self.state.controls.register = register,
            ControlOp::Write(value) => *self.register(chosen)? = value,
            ControlOp::Add(amount) => {
                let value = self.register(chosen)?;
                *value = value
                    .checked_add_signed(amount)
                    .ok_or(Fault::BadValue("the register is at its limit"))?;
            }
            ControlOp::Read(register) => {
                let value = *self.register(register)?;
                self.emit(Event::Register(register, value));
            }
            ControlOp::RunFromRegister(tag) => {
                self.commands_from_register(tag).and_then(|list| self.run_commands(list))?
            }
        }
        Ok(())
    }

    fn show_button(&mut self, face: Face, commands: Commands) -> Outcome {
        let (area, visible) = match face {
            Face::Picture(paste) => (self.paste(paste)?, true),
            Face::Invisible(area) => (area, false),
        };
        let edges = [area.left, area.top, area.right, area.bottom].map(|edge| edge.clamp(0, 0xFFFF) as u16);
        let buttons = &mut self.state.controls.buttons;
        buttons.retain(|old| old.commands.definition != commands.definition && old.edges[..2] != edges[..2]);
        buttons.push(Button { edges, visible, commands }).map_err(|_| FULL)
    }

    fn show_slider(&mut self, slider: Slider) -> Outcome {
        let Slider { tag, bar, beneath, percent } = slider;
        self.run_beneath(beneath);
        self.state.controls.remove(&|other| other == tag);
        self.state.controls.sliders.push(slider).map_err(|_| FULL)?;
        self.composite(Composite::Bar(bar, (u32::from(bar.length) * u32::from(percent) / 100) as u16))?;
        self.answer(Event::Control(tag, Gesture::Slid(percent)))
    }

    fn show_book(&mut self, tag: Tag, book: Book) -> Outcome {
        let leaf = self.state.controls.leaf;
        match self.show_page(book.picture.unwrap_or(leaf.into())) {
            Err(Fault::Unreadable(_, StorageError::Missing)) if book.picture.is_none() => {
                self.restore(self.state.screen)?
            }
            shown => shown?,
        }
        self.new_scene();
        if let Some(Tag { opcode, number: count }) = book.contents {
            (0..count).for_each(|number| self.run_beneath(Tag::of(opcode, number)));
        }
        self.state.controls.book = Some((tag, book, leaf));
        Ok(())
    }

    pub(super) fn control_press(&mut self, at: Point) -> Outcome {
        let controls = &mut self.state.controls;
        let button = controls
            .buttons
            .iter()
            .rfind(|button| button.is_hit(at))
            .map(|button| button.commands.definition);
        let slider =
            controls.sliders.iter().rfind(|slider| slider.bar.area(slider.bar.length).grown(1).contains(at));
        controls.held = button.or(slider.map(|slider| slider.tag));
        match button {
            Some(tag) => self.answer(Event::Control(tag, Gesture::Pressed)),
            None => self.control_move(at),
        }
    }

    pub(super) fn control_move(&mut self, at: Point) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let Some(slider) = self.state.controls.slider(self.state.controls.held) else { return Ok(()) };
        let offset = at - slider.bar.foot;
        let unit = slider.bar.direction.offset(1);
        let last = (i32::from(slider.bar.length) - 1).max(1);
        let percent =
            ((100 * (offset.x * unit.x + offset.y * unit.y).clamp(0, last) + last / 2) / last) as u8;
        if percent == slider.percent { Ok(()) } else { self.show_slider(Slider { percent, ..slider }) }
    }

    pub(super) fn control_release(&mut self, from: Point, to: Point) -> Outcome {
        built::require(built::DEFINITIONS)?;
        let held = self.state.controls.held.take();
        let way = swipe(to - from).filter(|_| self.state.controls.slider(held).is_none());
        if let Some(button) =
            self.state.controls.button(held).filter(|button| !button.visible || button.is_hit(to))
        {
            self.emit(Event::Control(button.commands.definition, Gesture::Released));
            return self.run_commands(button.commands);
        }
        let Some(way) = way else { return Ok(()) };
        if let Some(tag) = self.state.controls.swipe {
            let index = [Direction::Up, Direction::Down, Direction::Left]
                .iter()
                .take_while(|&&other| other != way)
                .count() as u8;
            let defined = self.pair(tag, index).flatten().is_some();
            self.emit(Event::Control(tag, Gesture::Swiped(way, defined)));
            if defined {
                self.state.controls.swipe = None;
                return self.run_commands(Commands { definition: tag, pairs: (index, index + 1) });
            }
        }
        self.turn_leaf(way);
        Ok(())
    }

    fn turn_leaf(&mut self, way: Direction) {
        let Some((tag, book, leaf)) =
            self.state.controls.book.filter(|(_, book, _)| book.vertical != way.is_horizontal())
        else {
            return;
        };
        let wanted = i32::from(leaf) + if matches!(way, Direction::Left | Direction::Up) { 1 } else { -1 };
        let next = wanted.rem_euclid(book.leaves.max(1).into());
        if next == wanted || book.wraps {
            self.state.controls.leaf = next as u8;
            self.run_beneath(Some(tag));
            self.state.controls.leaf = 0;
            self.emit(Event::Control(tag, Gesture::Turned(next as u8, self.state.backdrop.page)));
        }
    }
}

fn swipe(travel: Point) -> Option<Direction> {
    let (distance, back, on) = if travel.x.abs() >= travel.y.abs() {
        (travel.x, Direction::Left, Direction::Right)
    } else {
        (travel.y, Direction::Up, Direction::Down)
    };
    (distance.abs() >= SWIPE_PIXELS).then_some(if distance < 0 { back } else { on })
}
