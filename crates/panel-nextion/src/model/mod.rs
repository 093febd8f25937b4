//! A project, whichever kind of file it came from. Nothing here changes while it runs.

mod attribute;
mod component;
mod hardware;

use alloc::vec::Vec;

use panel_core::Size;

pub(crate) use attribute::{Attribute, Values};
pub(crate) use component::{Component, Event, Kind};
pub(crate) use hardware::{Hardware, Series};

use crate::crc;
use crate::encoding::Encoding;
use crate::failure::{Failure, Result};
use crate::file::{Font, Picture};
use crate::script::{Script, Slot};

/// The picture number that stands for none.
pub(crate) const NO_PICTURE: i32 = 65535;

/// A name, as the CRCs that are all that a `.tft` keeps of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Name {
    /// As a variable of `Program.s`.
    pub(crate) variable: u32,
    /// As a page or a component, whose names are padded.
    pub(crate) component: u32,
}

impl Name {
    pub(crate) fn new(name: &[u8]) -> Self {
        const PADDING: [u8; 14] = [0; 14];
        let variable = crc::file(crc::START, name);
        Self { variable, component: crc::file(variable, PADDING.get(name.len()..).unwrap_or_default()) }
    }
}

/// Its components in order of id. There are 1 to 255, and the first is the page itself.
#[derive(Debug)]
pub(crate) struct Page(pub(crate) Vec<Component>);

#[derive(Debug)]
pub(crate) struct Project {
    /// The editor's major and minor version.
    pub(crate) version: (u8, u8),
    pub(crate) hardware: Hardware,
    pub(crate) encoding: Encoding,
    pub(crate) pages: Vec<Page>,
    pub(crate) pictures: Vec<Picture>,
    pub(crate) fonts: Vec<Font>,
    /// The [`Name::variable`] and first value of each global number.
    pub(crate) variables: Vec<(u32, i32)>,
    /// `Program.s`.
    pub(crate) startup: Script,
}

impl Project {
    /// What a module with no project runs.
    pub(crate) fn none() -> Self {
        Self::new((0, 0), Hardware { series: Series::Enhanced, model: 0 }, Encoding::UNKNOWN)
    }

    /// One with nothing in it yet.
    pub(crate) fn new(version: (u8, u8), hardware: Hardware, encoding: Encoding) -> Self {
        // Later editors declare these in `Program.s`.
        let built_in: &[&[u8]] = if version < (1, 60) { &[b"sys0", b"sys1", b"sys2"] } else { &[] };
        Self {
            version,
            hardware,
            encoding,
            pages: Vec::new(),
            pictures: Vec::new(),
            fonts: Vec::new(),
            variables: built_in.iter().map(|name| (Name::new(name).variable, 0)).collect(),
            startup: Script::default(),
        }
    }

    pub(crate) fn is_none(&self) -> bool {
        self.pages.is_empty()
    }

    pub(crate) fn size(&self) -> Option<Size> {
        Some(self.pages.first()?.0[0].values.area().size())
    }

    pub(crate) fn find_page(&self, name: Name) -> Option<usize> {
        self.pages.iter().position(|page| page.0[0].key == name.component)
    }

    pub(crate) fn find_id(&self, page: usize, name: Name) -> Option<usize> {
        self.components(page).iter().position(|component| component.key == name.component)
    }

    /// The page and id that a name alone means on `page`. Another page's name is that page's component 0.
    pub(crate) fn find_nearby(&self, page: usize, name: Name) -> Option<(usize, usize)> {
        self.find_id(page, name).map(|id| (page, id)).or_else(|| Some((self.find_page(name)?, 0)))
    }

    /// Fails unless the component has the attribute, and code on the page `from` can reach it.
    pub(crate) fn require_attribute(&self, Slot { page, id, attribute }: Slot, from: usize) -> Result<()> {
        match &self.components(page)[id] {
            component if page != from && !component.is_global() => Err(Failure::OutOfScope),
            component => component.has(attribute).then_some(()).ok_or(Failure::NoAttribute),
        }
    }

    pub(crate) fn require_picture(&self, number: i32) -> Result<()> {
        let exists = number == NO_PICTURE || (number as usize) < self.pictures.len();
        exists.then_some(()).ok_or(Failure::NoPicture)
    }

    pub(crate) fn find_variable(&self, name: Name) -> Option<usize> {
        self.variables.iter().position(|&(key, _)| key == name.variable)
    }

    /// The components of a page; none if there is no such page.
    pub(crate) fn components(&self, page: usize) -> &[Component] {
        self.pages.get(page).map_or(&[], |page| &page.0)
    }
}
