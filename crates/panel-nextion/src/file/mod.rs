//! Reads the vendor's files. Pictures and glyphs stay in the file until they are drawn.

mod error;
mod flat;
mod font;
mod hmi;
mod picture;
mod source;
mod tft;
mod tft_pictures;

use alloc::format;
use alloc::vec::Vec;

use panel_core::MAX_SIDE;

pub use error::FileError;
pub(crate) use font::{Font, Glyph};
pub(crate) use picture::Picture;
use source::{Fields, Result};
pub(crate) use source::{Source, Stored};
pub use tft_pictures::TftPictures;

use crate::model::{Attribute, Component, Event, Kind, Name, Page, Project};
use crate::script::Script;

/// Pages, a page's components and fonts are each numbered by a byte, in which 255 has another meaning.
const MAX_COUNT: usize = 255;

enum Format {
    Directory,
    Flat,
    Tft,
}

fn format(file: &mut dyn Source) -> Result<Format> {
    match file.bytes(0, 4)?[..] {
        [0, _, _, b'N' | b'T'] => Ok(Format::Tft),
        [0 | 1, _, _, b'O' | b'U'] => Ok(Format::Flat),
        // The number of entries.
        [_, _, 0, 0] => Ok(Format::Directory),
        _ => Err(FileError::NotAProject),
    }
}

/// Reads a project of any form, told by its content.
pub(crate) fn load(file: &mut dyn Source) -> Result<Project> {
    let project = match format(file)? {
        Format::Directory => hmi::load(file).map(with_keyboards),
        Format::Flat => flat::load(file).map(with_keyboards),
        Format::Tft => tft::load(file),
    }?;
    let size = project.size().ok_or(FileError::Corrupt("list of pages"))?;
    if size.width == 0 || size.width.max(size.height) > MAX_SIDE {
        return Err(FileError::Corrupt("first page"));
    }
    if project.fonts.len() > MAX_COUNT {
        return Err(FileError::Corrupt("list of fonts"));
    }
    let pictures = project.pictures.iter().map(|picture| picture.offset + picture.length);
    if pictures.chain(project.fonts.iter().map(Font::end)).any(|end| end > file.length()) {
        return Err(FileError::Cut);
    }
    Ok(project)
}

/// Like [`load`], and also reads all of a `.tft` to compare its CRC.
pub(crate) fn load_checked(file: &mut dyn Source) -> Result<Project> {
    let project = load(file)?;
    if matches!(format(file)?, Format::Tft) {
        tft::check_crc(file)?;
    }
    Ok(project)
}

fn page(components: Vec<Component>) -> Result<Page> {
    let is_sound =
        components.len() <= MAX_COUNT && components.first().is_some_and(|first| first.kind == Kind::Page);
    if is_sound { Ok(Page(components)) } else { Err(FileError::Corrupt("pages")) }
}

/// An attribute's value of 1, 2 or 4 bytes.
fn integer(bytes: &[u8]) -> i32 {
    match bytes.len() {
        1 => bytes.u8(0).into(),
        2 => bytes.u16(0).into(),
        _ => bytes.u32(0).cast_signed(),
    }
}

fn until_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// Adds what the vendor's compiler adds to a component that has a `key`: its release opens that keyboard.
fn with_keyboards(mut project: Project) -> Project {
    let keyboards = ["keybdA", "keybdB", "keybdC", "keybdAP"]
        .map(|name| project.find_page(Name::new(name.as_bytes())).map(|_| name));
    for (id, component) in project.pages.iter_mut().flat_map(|page| page.0.iter_mut().enumerate()) {
        let index = component.values[Attribute::Key].checked_sub(1).and_then(|key| usize::try_from(key).ok());
        if let Some(&Some(name)) = index.and_then(|index| keyboards.get(index)) {
            let lines = format!("{name}.loadpageid.val=dp\n{name}.loadcmpid.val={id}\npage {name}");
            component.script_mut(Event::Up).0.extend(Script::parse(lines.lines().map(str::as_bytes)).0);
        }
    }
    project
}
