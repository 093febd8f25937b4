//! Routes each instruction, and carries out those about pages, components and the line.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::expressions::Value;
use super::{Machine, Request, Target};
use crate::failure::{Failure, Result};
use crate::model::{Attribute, Event, Kind, Name};
use crate::script::{Expression, Instruction, Place, System};

/// The id or channel that stands for all.
const ALL: i32 = 255;
/// How long a script's `rest` takes. So even one at power-on leaves time for the host.
const RESTART_MILLIS: u64 = 100;

impl Machine<'_, '_> {
    /// The parser has checked the number of `arguments`.
    pub(super) fn call(&mut self, instruction: Instruction, arguments: &[Expression]) -> Result<()> {
        use Instruction::*;
        match instruction {
            Page => {
                let project = self.project;
                let page = self.named(&arguments[0], |name| project.find_page(name), Failure::NoPage)?;
                self.write_system(System::Dp, page)?;
            }
            Ref => self.ids(&arguments[0])?.for_each(|id| self.mark(id)),
            Vis => {
                let (ids, on) = (self.ids(&arguments[0])?, self.switch(&arguments[1])?);
                ids.for_each(|id| self.set_visible(id, on));
            }
            Tsw => {
                let (ids, on) = (self.ids(&arguments[0])?, self.switch(&arguments[1])?);
                ids.for_each(|id| self.state.deaf.set(id, !on));
            }
            Click => {
                let (id, down) = (self.id(&arguments[0])? as usize, self.switch(&arguments[1])?);
                self.components().get(id).ok_or(Failure::NoComponent)?;
                self.push_event(id, if down { Event::Down } else { Event::Up });
                self.press(id, down);
            }
            Doevents => self.do_events(),
            Get => {
                let value = self.evaluate(&arguments[0])?;
                let code = if matches!(value, Value::Text(_)) { 0x70 } else { 0x71 };
                self.reply(&[&[code], &value.into_bytes()[..]].concat());
            }
            Sendme => self.reply(&[0x66, self.state.page as u8]),
            Print | Prints | Printh => {
                let bytes = self.bytes(arguments)?;
                self.send_bare(&bytes);
            }
            Connect => self.connect(),
            Add | Addt | Cle => self.plot(instruction, arguments)?,
            RefStop | RefStar => self.hold_waveforms(instruction == RefStop),
            ComStop | ComStar => self.state.holds_instructions = instruction == ComStop,
            CodeC => {
                self.state.input.clear();
                self.state.drops_held = true;
            }
            Randset => self.state.random_range = self.numbers(arguments)?,
            Rest => {
                let wait = if self.state.tasks.is_empty() { 0 } else { RESTART_MILLIS };
                self.state.tasks.clear();
                self.state.request.get_or_insert(Request::Restart(self.io.now().after(wait)));
            }
            Upload | UploadResumable => {
                let [length, baud] = self.numbers(arguments)?;
                let length = u32::try_from(length).ok().filter(|&length| length > 0).ok_or(Failure::Range)?;
                self.write_system(System::Baud, baud)?;
                self.state.request =
                    Some(Request::Upload { length, resumable: instruction == UploadResumable });
            }
            Cfgpio | TouchJ | LcdDev => {}
            Covx | Cov | Substr | Spstr | Strlen | Btlen => self.convert(instruction, arguments)?,
            Wepo | Repo | Wept | Rept => self.use_eeprom(instruction, arguments)?,
            Ucopy | Udelete | Crcrest | Crcputs | Crcputh | Crcputu => {
                self.use_input(instruction, arguments)?
            }
            Cls | Fill | Line | Draw | Cir | Cirs | Pic | Picq | Xpic | Xstr | Draw3d | Qrcode => {
                self.draw(instruction, arguments)?;
            }
        }
        Ok(())
    }

    /// A value's bytes; with a second argument other than 0, only so many.
    pub(super) fn bytes(&mut self, arguments: &[Expression]) -> Result<Vec<u8>> {
        let mut bytes = self.evaluate(&arguments[0])?.into_bytes();
        if let [count @ 1..=i32::MAX] = self.numbers(&arguments[1..])? {
            bytes.truncate(count as usize);
        }
        Ok(bytes)
    }

    fn switch(&mut self, argument: &Expression) -> Result<bool> {
        Ok(self.number(argument)? != 0)
    }

    /// The number of a page or a component, which an argument gives by name or by value.
    fn named(
        &mut self,
        argument: &Expression,
        find: impl Fn(Name) -> Option<usize>,
        missing: Failure,
    ) -> Result<i32> {
        if let Some(&Place::Word(name, _)) = argument.place()
            && let Some(number) = find(name)
        {
            return Ok(number as i32);
        }
        self.number(argument)
            .map_err(|failure| if failure == Failure::NoVariable { missing } else { failure })
    }

    fn id(&mut self, argument: &Expression) -> Result<i32> {
        let (project, page) = (self.project, self.state.page);
        self.named(argument, |name| project.find_id(page, name), Failure::NoComponent)
    }

    fn ids(&mut self, argument: &Expression) -> Result<Range<usize>> {
        let count = self.components().len();
        match self.id(argument)? {
            ALL => {
                self.charge(count / 8);
                Ok(0..count)
            }
            id if (id as usize) < count => Ok(id as usize..id as usize + 1),
            _ => Err(Failure::NoComponent),
        }
    }

    fn connect(&mut self) {
        let (model, flash) = self.project.hardware.describe(self.io.screen().size());
        let address = self.state[System::Addr];
        self.reply(format!("comok 1,30601-{address},{model}R,163,61488,0000000000000001,{flash}").as_bytes());
    }

    fn plot(&mut self, instruction: Instruction, arguments: &[Expression]) -> Result<()> {
        let id = self.id(&arguments[0])? as usize;
        let [channel, value] = self.numbers(&arguments[1..])?;
        let waveform = self.components().get(id).filter(|component| component.kind == Kind::Waveform);
        let channels = waveform.ok_or(Failure::NoWaveform)?.values[Attribute::Ch].min(4);
        let points = &mut self.state.component(id).1.points;
        match instruction {
            Instruction::Cle if channel == ALL => points.iter_mut().for_each(VecDeque::clear),
            _ if !(0..channels).contains(&channel) => return Err(Failure::NoWaveform),
            Instruction::Cle => points[channel as usize].clear(),
            Instruction::Add => {
                // No source gives a code for this, and a host that counts replies expects none to `add`.
                self.io.report(u8::try_from(value).map(drop).map_err(|_| Failure::Range.fault()));
                self.add_points(id, channel as usize, &[value.clamp(0, 255) as u8]);
            }
            _ => return self.start_transfer(Target::Waveform { id, channel: channel as usize }, value),
        }
        self.mark(id);
        Ok(())
    }

    pub(super) fn add_points(&mut self, id: usize, channel: usize, new: &[u8]) {
        let (values, motion) = self.state.component(id);
        let points = &mut motion.points[channel];
        points.extend(new);
        points.drain(..points.len().saturating_sub(values[Attribute::W] as usize));
        self.mark(id);
    }

    fn hold_waveforms(&mut self, hold: bool) {
        if mem::replace(&mut self.state.holds_waveforms, hold) && !hold {
            let components = self.components().iter().enumerate();
            components
                .filter(|(_, component)| component.kind == Kind::Waveform)
                .for_each(|(id, _)| self.mark(id));
        }
    }
}
