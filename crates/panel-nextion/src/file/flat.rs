//! A `.HMI` file of editors 0.41 to 0.53: tables behind one header.

use alloc::vec::Vec;

use panel_core::Size;

use super::picture::Turn;
use super::source::{Allowance, Fields, Result, Source};
use super::{FileError, Font, MAX_COUNT, Picture, integer, until_nul};
use crate::encoding::Encoding;
use crate::model::{Attribute, Component, Event, Hardware, Kind, Project};
use crate::script::Script;

const SECOND_HEADER: usize = 0xC8;
/// The first word of the second header, which gives the key to the others.
const PICTURE_DATA: u32 = 0x190;
const BAD_COMPONENT: FileError = FileError::Corrupt("components");

pub(super) fn load(file: &mut dyn Source) -> Result<Project> {
    let start = file.bytes(0, 4)?;
    let version = (start.u8(1), start.u8(2));
    if !((0, 41)..=(0, 53)).contains(&version) {
        return Err(FileError::HmiVersion(version.0, version.1));
    }
    let first = file.bytes(0, SECOND_HEADER as u64 + 48)?;
    let key = first.u32(SECOND_HEADER) ^ PICTURE_DATA;
    let header: Vec<u8> =
        first[SECOND_HEADER..].chunks_exact(4).flat_map(|word| (word.u32(0) ^ key).to_le_bytes()).collect();
    let mut project =
        Project::new(version, Hardware::new(first.u8(21), first.u32(46))?, Encoding(header.u8(44)));

    // Editor 0.53 widened three of the tables.
    let padding = usize::from(version == (0, 53));
    let mut table = |at, count: u64, row: usize| file.bytes(header.offset(at), count * row as u64);
    let count = |at| u64::from(header.u16(at));
    let pages = table(24, count(12).min(MAX_COUNT as u64), 24)?;
    let components = table(28, count(14), 50 + 2 * padding)?;
    let pictures = table(32, count(16), 23 + padding)?;
    let fonts = table(36, count(18), 27 + padding)?;
    let strings = table(40, header.offset(20), 6)?;
    let end = strings.chunks_exact(6).map(|row| row.offset(0) + u64::from(row.u16(4))).max();
    let data = file.bytes(header.offset(8), end.unwrap_or(0))?;

    let mut allowance = Allowance::new(file);
    let mut string = |number: u16| {
        let row = strings.part(6 * usize::from(number), 6).ok_or(BAD_COMPONENT)?;
        allowance.take(6 + u64::from(row.u16(4)))?;
        data.part(row.u32(0) as usize, row.u16(4).into()).ok_or(BAD_COMPONENT)
    };
    for page in pages.chunks_exact(24) {
        let rows =
            components.chunks_exact(50 + 2 * padding).skip(page.u16(16).into()).take(page.u8(15).into());
        let members = rows.enumerate().map(|(id, row)| {
            let numbers = row.u16(row.len() - 4)..=row.u16(row.len() - 2);
            component(id, row, &numbers.map(&mut string).collect::<Result<Vec<_>>>()?)
        });
        project.pages.push(super::page(members.collect::<Result<_>>()?)?);
    }

    let mut offset = header.offset(0);
    for row in pictures.chunks_exact(23 + padding) {
        let at = 9 + 3 * padding;
        let size = Size::new(row.u16(at).into(), row.u16(at + 2).into());
        let length = row.offset(at + 4);
        project.pictures.push(Picture { size, turn: Turn(row.u8(0)), prefixed: false, offset, length });
        offset += length;
    }
    for row in fonts.chunks_exact(27 + padding) {
        let row = [&[4][padding..], row].concat();
        project.fonts.push(Font::new(&row, header.offset(4) + row.offset(24)));
    }
    Ok(project)
}

fn component(id: usize, row: &[u8], strings: &[&[u8]]) -> Result<Component> {
    let mut component = Component::new();
    component.set_name(until_nul(&row[..14]));
    component.set(Attribute::Type, row.u8(14).into());
    for group in strings.split(|&string| string == b"E") {
        let Some((&title, items)) = group.split_first() else { continue };
        let event = match title {
            b"att" => {
                items.iter().try_for_each(|item| attribute(&mut component, item)).ok_or(BAD_COMPONENT)?;
                continue;
            }
            b"load" => Event::Load,
            b"loadend" => Event::LoadEnd,
            b"down" => Event::Down,
            b"up" => Event::Up,
            b"slide" if component.kind == Kind::Timer => Event::Timer,
            b"slide" => Event::Slide,
            _ => continue,
        };
        *component.script_mut(event) = Script::parse(items.iter().copied());
    }

    component.set(Attribute::Id, id as i32);
    if component.kind.has_area() {
        let [x, y, right, bottom] = [20, 22, 24, 26].map(|at| i32::from(row.u16(at).cast_signed()));
        for (attribute, value) in [
            (Attribute::X, x),
            (Attribute::Y, y),
            (Attribute::Endx, right),
            (Attribute::Endy, bottom),
            (Attribute::W, (right - x + 1).max(0)),
            (Attribute::H, (bottom - y + 1).max(0)),
            (Attribute::Sendkey, row.u8(29).into()),
        ] {
            component.set(attribute, value);
        }
    }
    if component.kind == Kind::Waveform {
        component.set(Attribute::Ch, component.values[Attribute::Ch] + 1);
    }
    Ok(component)
}

fn attribute(component: &mut Component, item: &[u8]) -> Option<()> {
    let value = item.part(28, item.u16(10).into())?;
    let attribute = match until_nul(&item[..8]) {
        b"txt-maxl" => Some(Attribute::TxtMaxl),
        name => Attribute::named(name),
    };
    match attribute {
        Some(Attribute::Txt) => component.set_text(value),
        Some(attribute) => component.set(attribute, integer(value)),
        None => {}
    }
    Some(())
}
