//! A `.HMI` file from editor 0.58 on: a directory of named parts.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::source::{Allowance, Fields, Result, Source};
use super::{FileError, Font, MAX_COUNT, Picture, integer, until_nul};
use crate::encoding::Encoding;
use crate::model::{Attribute, Component, Event, Hardware, Page, Project};
use crate::script::Script;

const ENTRY: usize = 28;
const BAD_PAGE: FileError = FileError::Corrupt("pages");

struct Directory<'a> {
    file: &'a mut dyn Source,
    /// The offset and length of each part that is not deleted.
    parts: BTreeMap<Vec<u8>, (u64, u64)>,
    allowance: Allowance,
}

impl<'a> Directory<'a> {
    fn open(file: &'a mut dyn Source) -> Result<Self> {
        let count = file.bytes(0, 4)?.offset(0);
        let entries = file.bytes(4, count * ENTRY as u64)?;
        let live = entries.chunks_exact(ENTRY).filter(|entry| entry.u8(24) == 0);
        let parts = live.map(|entry| (until_nul(&entry[..16]).into(), (entry.offset(16), entry.offset(20))));
        Ok(Self { parts: parts.collect(), allowance: Allowance::new(file), file })
    }

    /// Reads at most `most` bytes of a part, and gives its offset too.
    fn head(&mut self, name: &[u8], most: u64) -> Result<(Vec<u8>, u64)> {
        let &(offset, length) = self.parts.get(name).ok_or(FileError::Corrupt("directory"))?;
        let bytes = self.file.bytes(offset, length.min(most))?;
        self.allowance.take(bytes.len() as u64)?;
        Ok((bytes, offset))
    }

    fn read(&mut self, name: &[u8]) -> Result<Vec<u8>> {
        Ok(self.head(name, u64::MAX)?.0)
    }

    fn has(&self, name: &[u8]) -> bool {
        self.parts.contains_key(name)
    }
}

pub(super) fn load(file: &mut dyn Source) -> Result<Project> {
    let mut directory = Directory::open(file)?;
    if !directory.has(b"main.HMI") {
        return Err(FileError::NotAProject);
    }
    let main = directory.read(b"main.HMI")?;
    let version = (main.u8(8), main.u8(9));
    if main.u32(20) != 0 {
        return Err(FileError::Protected);
    }
    if !((0, 54)..(2, 0)).contains(&version) {
        return Err(FileError::HmiVersion(version.0, version.1));
    }
    let mut project = Project::new(version, Hardware::new(main.u8(11), main.u32(16))?, Encoding(main.u8(13)));
    if directory.has(b"Program.s") {
        project.startup = Script::parse_startup(&directory.read(b"Program.s")?, &mut project.variables);
    }

    let rows = main.part(main.u32(24) as usize, (main.u32(28) as usize).saturating_mul(16));
    for row in rows.ok_or(FileError::Corrupt("list of pages"))?.chunks_exact(16) {
        let name = until_nul(&row[8..]);
        match until_nul(&row[..8]) {
            b"pa" if project.pages.len() == MAX_COUNT => return Err(FileError::Corrupt("list of pages")),
            b"pa" => project.pages.push(page(&directory.read(name)?, &mut directory.allowance)?),
            b"i" => {
                let (header, offset) = directory.head(name, Picture::HEADER as u64)?;
                project.pictures.push(Picture::new(&header, offset));
            }
            b"zi" => {
                let (header, offset) = directory.head(name, Font::HEADER as u64)?;
                project.fonts.push(Font::new(&header, offset + Font::header_length(&header)));
            }
            _ => {}
        }
    }
    Ok(project)
}

fn page(bytes: &[u8], allowance: &mut Allowance) -> Result<Page> {
    let body = bytes.get(bytes.u32(8) as usize..).ok_or(BAD_PAGE)?;
    let table = body.part(0, 12 * (bytes.u32(12) as usize).min(MAX_COUNT + 1)).ok_or(BAD_PAGE)?;
    let components = table.chunks_exact(12).map(|row| {
        let records = body.part(row.u32(0) as usize, row.u32(4) as usize).ok_or(BAD_PAGE)?;
        allowance.take(row.offset(4))?;
        component(records).ok_or(BAD_PAGE)
    });
    super::page(components.collect::<Result<_>>()?)
}

fn component(mut bytes: &[u8]) -> Option<Component> {
    let mut record = || {
        let length = bytes.split_off(..4)?.u32(0);
        bytes.split_off(..length as usize)
    };
    let mut component = Component::new();
    while let Some(title) = record().filter(|title| !title.is_empty()) {
        let (title, count) = str::from_utf8(title).ok()?.rsplit_once('-')?;
        let items: Vec<&[u8]> = (0..count.parse::<u32>().ok()?).map(|_| record()).collect::<Option<_>>()?;
        let event = match title {
            "att" => {
                items.into_iter().try_for_each(|item| attribute(&mut component, item))?;
                continue;
            }
            "codesload" => Event::Load,
            "codesloadend" => Event::LoadEnd,
            "codesunload" => Event::Unload,
            "codesdown" => Event::Down,
            "codesup" => Event::Up,
            "codesslide" => Event::Slide,
            "codestimer" => Event::Timer,
            _ => continue,
        };
        *component.script_mut(event) = Script::parse(items);
    }
    Some(component)
}

fn attribute(component: &mut Component, item: &[u8]) -> Option<()> {
    let (name, value) = item.split_at_checked(16)?;
    match (until_nul(name), Attribute::named(until_nul(name))) {
        (b"objname", _) => component.set_name(value),
        (_, Some(Attribute::Txt)) => component.set_text(value),
        (_, Some(attribute)) => component.set(attribute, integer(value)),
        (_, None) => {}
    }
    Some(())
}
