//! The libraries that hold tables of fixed-size entries (chunfung's manual, section 4).

use crate::built;
use crate::dialect::Fields;
use crate::op::Paste;
use crate::{Area, Fault, Key, PictureId, Point, Storage, StorageError};

/// What touches and keys send or run.
pub(super) const STRINGS: u8 = 0x1A;
/// What keys do, page by page.
pub(super) const KEYS: u8 = 0x1B;
/// Groups of commands that loop.
pub(super) const GROUPS: u8 = 0x1C;
/// Cuts of pictures, by icon number.
pub(super) const ICONS: u8 = 0x1D;
/// What touches do, page by page.
pub(super) const TOUCHES: u8 = 0x1E;

/// A table's slot in flash, past which nothing is looked at.
const MAX_BYTES: usize = 128 << 10;

/// What the host gets for a touch or key.
#[derive(Clone, Copy)]
pub(super) enum Action {
    Nothing,
    Code(u16),
    /// An entry of [`STRINGS`].
    String(u16),
}

impl Action {
    fn new(word: u16) -> Self {
        match word {
            0xFF00.. => Self::Nothing,
            0xF000..0xF400 => Self::String(word - 0xF000),
            code => Self::Code(code),
        }
    }

    pub(super) fn code(self) -> Option<u16> {
        if let Self::Code(code) = self { Some(code) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct TouchArea {
    pub(super) area: Area,
    pub(super) next: Option<u16>,
    /// The picture that shows the area pressed.
    pub(super) look: Option<u16>,
    pub(super) action: Action,
}

pub(super) enum Next {
    Stay,
    Page(u16),
    /// Counts as a change to `page`, though only a cut is drawn.
    Cut {
        page: u16,
        paste: Paste,
    },
}

pub(super) struct KeyEntry {
    pub(super) next: Next,
    pub(super) action: Action,
}

/// Fills `bytes` from `skip` bytes into entry `index` of a table of `size`-byte entries.
pub(super) fn read(
    storage: &mut dyn Storage,
    table: u8,
    index: u32,
    size: u32,
    skip: u32,
    bytes: &mut [u8],
) -> Result<(), Fault> {
    storage.read(Key::Library(table), index * size + skip, bytes).map_err(|error| match error {
        StorageError::Short => Fault::NoEntry { table, index },
        error => Fault::Unreadable(Key::Library(table), error),
    })
}

/// Entry `index` of a table of `N`-byte entries.
pub(super) fn entry<const N: usize>(
    storage: &mut dyn Storage,
    table: u8,
    index: u32,
) -> Result<[u8; N], Fault> {
    let mut entry = [0; N];
    read(storage, table, index, N as u32, 0, &mut entry).map(|()| entry)
}

/// The first entry for `page` that `accept` makes something of. A missing table is an empty one.
fn search<const N: usize, T>(
    storage: &mut dyn Storage,
    table: u8,
    page: u16,
    accept: impl Fn(&mut Fields<'_>) -> Result<Option<T>, Fault>,
) -> Result<Option<T>, Fault> {
    if !built::STORED_COMMANDS {
        return Ok(None);
    }
    let length = storage.length(Key::Library(table)).unwrap_or(0);
    for index in 0..length.div_ceil(N as u32).min((MAX_BYTES / N) as u32) {
        let mut first = [0];
        read(storage, table, index, N as u32, 0, &mut first)?;
        if first == [0xFF] {
            break;
        }
        let entry: [u8; N] = entry(storage, table, index)?;
        let mut fields = Fields::new(&entry);
        if fields.word("page")? == page
            && let Some(found) = accept(&mut fields)?
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

fn picture(word: u16) -> Option<u16> {
    (word < 0xFF00).then_some(word)
}

pub(super) fn touch_area(
    storage: &mut dyn Storage,
    page: u16,
    at: Point,
) -> Result<Option<TouchArea>, Fault> {
    search::<16, _>(storage, TOUCHES, page, |f| {
        let area = f.area("area")?;
        let next = f.word("next")?;
        let look = f.word("look")?;
        let action = Action::new(f.word("code")?);
        Ok(area.contains(at).then_some(TouchArea { area, next: picture(next), look: picture(look), action }))
    })
}

pub(super) fn key_entry(storage: &mut dyn Storage, page: u16, code: u8) -> Result<Option<KeyEntry>, Fault> {
    search::<22, _>(storage, KEYS, page, |f| {
        let key = f.word("key")?;
        let next = f.word("next")?;
        let paste = Paste::cut(PictureId::main(f.word("picture")?), f.area("source")?, f.point("at")?);
        let next = match next {
            0xFF00.. => Next::Stay,
            0xFE00.. => Next::Cut { page: next & 0xFF, paste },
            page => Next::Page(page),
        };
        let action = Action::new(f.word("code")?);
        Ok((key == code.into()).then_some(KeyEntry { next, action }))
    })
}
