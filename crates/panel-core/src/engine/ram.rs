//! The RAM that the host can address, and what is drawn from it.

use super::{Engine, Outcome};
use crate::built;
use crate::dialect::{Decoder, Fields};
use crate::drawn::Source;
use crate::op::{Bank, Curve, Ink, MemoryOp, Op, Shape};
use crate::{Board, Event, Fault, Point};

/// `length` bytes of the board's RAM, of which the module has `size`.
pub(super) fn span(
    board: &mut dyn Board,
    size: usize,
    address: u32,
    length: usize,
) -> Result<&mut [u8], Fault> {
    let end = (address as usize).saturating_add(length);
    if end > size {
        return Err(Fault::Unsupported("the data runs past the end of the RAM"));
    }
    board.ram().get_mut(address as usize..end).ok_or(Fault::Unsupported("the board lends too little RAM"))
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn memory(&mut self, op: MemoryOp<'_>) -> Outcome {
        match op {
            MemoryOp::Write(Bank::Ram, ..) | MemoryOp::KeepRam(_) if !built::RAM => built::require(false),
            MemoryOp::Write(Bank::Flash, address, data) => self.write_flash(address, data),
            MemoryOp::Read(Bank::Flash, address, count) => self.read_flash(address, count),
            MemoryOp::Write(Bank::Ram, address, data) => {
                self.ram(address, data.len()).map(|ram| ram.copy_from_slice(data))
            }
            MemoryOp::Read(Bank::Ram, address, count) => self.read_ram(address, count),
            MemoryOp::Keep(key, bytes) => self.keep(key, bytes),
            MemoryOp::KeepRam(key) => {
                let ram =
                    span(self.board, self.module.dialect.profile.ram, 0, self.module.dialect.profile.ram)?;
                super::flash::keep(self.storage, key, ram)?;
                self.answer(Event::Stored)
            }
            MemoryOp::Upload(library) => self.start_upload(library),
            MemoryOp::Run { address, count, size, decode } => self.run_records(address, count, size, decode),
            MemoryOp::Curve(curve) => {
                curve
                    .wipe
                    .map_or(Ok(()), |(address, color)| self.curve(Curve { address, color, ..curve }))?;
                self.curve(curve)
            }
        }
    }

    pub(super) fn ram(&mut self, address: u32, length: usize) -> Result<&mut [u8], Fault> {
        span(self.board, self.module.dialect.profile.ram, address, length)
    }

    fn read_ram(&mut self, address: u32, count: u16) -> Outcome {
        built::require(built::RAM)?;
        let ram = span(self.board, self.module.dialect.profile.ram, address, count.into())?;
        let bytes = self.scratch.bytes().get_mut(..ram.len()).ok_or(Fault::Oversized)?;
        bytes.copy_from_slice(ram);
        let event = Event::Data { bank: Bank::Ram, address, count };
        super::link::start_reply(self.board, self.module, self.state, &event).bytes(bytes).finish();
        Ok(())
    }

    fn run_records(&mut self, address: u32, count: u16, size: u8, decode: Decoder) -> Outcome {
        built::require(built::RAM_DRAWING)?;
        let mut buffer = [0; 16];
        let record = buffer.get_mut(..size.into()).ok_or(Fault::Oversized)?;
        self.ram(address, usize::from(count) * record.len())?;
        let mut outcome = Ok(());
        for index in 0..u32::from(count) {
            record.copy_from_slice(self.ram(address + index * u32::from(size), size.into())?);
            outcome = outcome.and(match decode(&mut Fields::new(record), &self.context()) {
                Ok(Op::Draw(op)) => self.draw(op),
                Ok(Op::Text(op)) => self.typeset(op),
                Ok(_) => Err(Fault::Unsupported("a record in RAM can only draw")),
                Err(fault) => Err(fault),
            });
        }
        outcome
    }

    fn curve(&mut self, curve: Curve) -> Outcome {
        built::require(built::RAM_DRAWING)?;
        let Curve { address, lines, stride, base, step, scale: (times, over), color, window, .. } = curve;
        let paint = self.state.palette.paint(Ink::Color(color));
        self.ram(address, usize::from(lines) * usize::from(stride) + 2)?;
        let mut last = None;
        for index in 0..=u32::from(lines) {
            let sample = Fields::new(self.ram(address + index * u32::from(stride), 2)?).word("sample")?;
            // Far enough off any screen, and still within what lines are drawn for.
            let height = (u32::from(sample) * u32::from(times) / u32::from(over.max(1))).min(0xFFFF);
            let point = base + Point::new((index * u32::from(step)).min(0xFFFF) as i32, -(height as i32));
            let line = Shape::Line(last.replace(point).unwrap_or(point), point);
            let area = line.bounds().intersection(window.unwrap_or(self.state.screen));
            self.paint_as(Source::Figure(&line, false, paint), area, |canvas| {
                canvas.shape(&line, false, paint)
            })?;
        }
        Ok(())
    }
}
