//! A `.tft` file of editors 0.58 to 1.67: a compiled project. The firmware in it is never read.

mod code;
mod header;
mod vocabulary;

use alloc::vec::Vec;

use code::Decompiler;
pub(super) use header::check_crc;
use header::{Header, Table};

use super::source::{Allowance, Fields, Result, Source};
use super::{FileError, Font, MAX_COUNT, Picture, integer};
use crate::model::{Attribute, Component, Event, Kind, Project};
use crate::script::Slot;

const COMPONENT: usize = 232;
const RECORD: usize = 24;
const BAD_PAGE: FileError = FileError::Corrupt("pages");
const BAD_RECORD: FileError = FileError::Corrupt("attributes");

pub(super) fn load(file: &mut dyn Source) -> Result<Project> {
    let header = Header::read(file)?;
    let mut project = Project::new(header.version, header.hardware, header.encoding);
    let mut rows = |table: Table, row: usize| file.bytes(table.offset, table.count * row as u64);
    let page_row = if header.version >= (1, 63) { 16 } else { 12 };
    let pages = rows(header.pages, page_row)?;
    let components = rows(header.components, COMPONENT)?;
    for row in rows(header.pictures, Picture::HEADER)?.chunks_exact(Picture::HEADER) {
        project.pictures.push(Picture::new(row, header.pictures.offset));
    }
    for row in rows(header.fonts, Font::HEADER)?.chunks_exact(Font::HEADER) {
        project.fonts.push(Font::new(row, header.fonts.offset + row.offset(24)));
    }

    // The table of pages follows the code area.
    let code = file.bytes(header.code, header.pages.offset.checked_sub(header.code).ok_or(BAD_PAGE)?)?;
    let global = global_memory(&code, header.version).ok_or(FileError::Corrupt("global variables"))?;
    let mut loader = Loader {
        code: &code,
        global,
        records: header.records,
        allowance: Allowance::new(file),
        slots: Vec::new(),
        entries: Vec::new(),
    };
    for (number, row) in pages.chunks_exact(page_row).take(MAX_COUNT).enumerate() {
        let members =
            components.part(COMPONENT * usize::from(row.u16(0)), COMPONENT * usize::from(row.u16(2)));
        project.pages.push(super::page(loader.page(number, row, members.ok_or(BAD_PAGE)?)?)?);
    }

    let variables =
        code.part(header.variables.offset as usize, (header.variables.count as usize).saturating_mul(12));
    let variables = variables.ok_or(FileError::Corrupt("global variables"))?;
    for row in variables.chunks_exact(12) {
        project.variables.push((row.u32(0), global.u32(row.u32(4) as usize).cast_signed()));
    }

    let Loader { mut allowance, slots, entries, .. } = loader;
    let decompiler = Decompiler::new(&header, &code, variables, slots, &project);
    if let Some(startup) = header.startup {
        project.startup = decompiler.script(startup, &mut allowance)?;
    }
    for Entry { page, id, event, offset } in entries {
        *project.pages[page].0[id].script_mut(event) = decompiler.script(offset, &mut allowance)?;
    }
    Ok(project)
}

/// The bytes that follow a length at `at`.
fn block(code: &[u8], at: usize) -> Option<&[u8]> {
    code.part(at.checked_add(4)?, code.part(at, 4)?.u32(0) as usize)
}

fn global_memory(code: &[u8], version: (u8, u8)) -> Option<&[u8]> {
    match version {
        (1, 65..) => block(code, 0).and_then(|all| all.part(all.u32(12) as usize, all.u32(16) as usize)),
        (1, 63..) => block(code, 8),
        _ => block(code, 0),
    }
}

/// Where an event's code starts. It can be read only once every attribute is known.
struct Entry {
    page: usize,
    id: usize,
    event: Event,
    offset: usize,
}

struct Loader<'a> {
    code: &'a [u8],
    global: &'a [u8],
    records: usize,
    allowance: Allowance,
    /// Each attribute with the number of its record, counted over all pages.
    slots: Vec<(u32, Slot)>,
    entries: Vec<Entry>,
}

impl Loader<'_> {
    fn page(&mut self, page: usize, row: &[u8], members: &[u8]) -> Result<Vec<Component>> {
        let names_at = row.u32(4) as usize;
        let names = block(self.code, names_at).ok_or(BAD_PAGE)?;
        let local = block(self.code, names_at + 4 + names.len()).ok_or(BAD_PAGE)?;
        let offset = names_at + 8 + names.len() + local.len();
        self.entries.push(Entry { page, id: 0, event: Event::Load, offset });
        self.allowance.take((members.len() + names.len()) as u64)?;

        let first_record = (row.u32(8) as usize).checked_sub(self.records).ok_or(BAD_PAGE)? / RECORD;
        let members = members.chunks_exact(COMPONENT).enumerate();
        let mut components: Vec<Component> = members
            .map(|(id, bytes)| self.component((page, id), bytes, first_record, local))
            .collect::<Result<_>>()?;
        for name in names.chunks_exact(6) {
            components.get_mut(usize::from(name.u16(4))).ok_or(BAD_PAGE)?.key = name.u32(0);
        }
        Ok(components)
    }

    fn component(
        &mut self,
        (page, id): (usize, usize),
        bytes: &[u8],
        first_record: usize,
        local: &[u8],
    ) -> Result<Component> {
        let mut component = Component::new();
        component.compiled = true;
        component.set(Attribute::Type, bytes.u8(0).into());
        component.set(Attribute::Vscope, bytes.u8(2).into());
        component.set(Attribute::Sendkey, bytes.u8(33).into());
        let slot = |attribute: Attribute| {
            Some(bytes.u16(56 + 2 * attribute as usize)).filter(|&slot| slot != 0xFFFF)
        };
        for &attribute in &Attribute::ALL[1..=Attribute::Format as usize] {
            let number = match (attribute, component.kind) {
                // A gauge's has no slot, and its record follows that of `val`.
                (Attribute::Format, Kind::Gauge) if slot(Attribute::Sta).is_some() => {
                    slot(attribute).or(slot(Attribute::Val).map(|number| number + 1))
                }
                _ => slot(attribute),
            };
            if let Some(number) = number.map(|number| first_record + usize::from(number)) {
                self.attribute(&mut component, attribute, number, local)?;
                self.slots.push((number as u32, Slot { page, id, attribute }));
            }
        }

        let third = match component.kind {
            Kind::Timer => Some(Event::Timer),
            Kind::Slider => Some(Event::Slide),
            // A scrolling text's code moves it, which is built in here.
            _ => None,
        };
        for (at, event) in
            [(12, Some(Event::Down)), (16, Some(Event::Up)), (20, third), (24, Some(Event::Unload))]
        {
            if let (Some(event), Ok(offset)) = (event, usize::try_from(bytes.u32(at).cast_signed())) {
                self.entries.push(Entry { page, id, event, offset });
            }
        }
        Ok(component)
    }

    fn attribute(
        &mut self,
        component: &mut Component,
        attribute: Attribute,
        number: usize,
        local: &[u8],
    ) -> Result<()> {
        let at = number.checked_mul(RECORD).and_then(|at| at.checked_add(self.records));
        let record = at.and_then(|at| self.code.part(at, RECORD)).ok_or(BAD_RECORD)?;
        let is_address = record.u8(20) & 0x20 != 0;
        let value = if is_address {
            // A page's memory lies straight after the global memory.
            let (address, size) = (record.u32(4) as usize, (record.u32(20) >> 8) as usize);
            match address.checked_sub(self.global.len()) {
                Some(address) => local.part(address, size),
                None => self.global.part(address, size),
            }
            .ok_or(BAD_RECORD)?
        } else {
            &record[4..8]
        };
        if attribute == Attribute::Txt {
            component.set_text(value);
            return self.allowance.take(component.values.text.len() as u64);
        }
        component.set(attribute, integer(value));
        Ok(())
    }
}
