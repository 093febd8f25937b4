//! The libraries that hold tables of fixed-size entries (chunfung's manual, section 4).

use crate::dialect::Fields;
use crate::op::Paste;
use crate::{Area, Fault, Io, Key, PictureId, Point, Storage, StorageError, built};

/// What touches and keys send or run.
pub(crate) const STRINGS: u8 = 0x1A;
/// What keys do, page by page.
const KEYS: u8 = 0x1B;
/// Groups of commands that loop.
pub(crate) const GROUPS: u8 = 0x1C;
/// Cuts of pictures, by icon number.
const ICONS: u8 = 0x1D;
/// What touches do, page by page.
pub(crate) const TOUCHES: u8 = 0x1E;

/// A table's slot in flash, past which nothing is looked at.
const MAX_BYTES: usize = 128 << 10;

/// What the host gets for a touch or key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Response {
    Nothing,
    Code(u16),
    /// An entry of [`STRINGS`].
    String(u16),
}

impl Response {
    fn new(word: u16) -> Self {
        match word {
            0xFF00.. => Self::Nothing,
            0xF000..0xF400 => Self::String(word - 0xF000),
            code => Self::Code(code),
        }
    }

    pub(crate) fn code(self) -> Option<u16> {
        if let Self::Code(code) = self { Some(code) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TouchArea {
    pub(crate) area: Area,
    pub(crate) next_page: Option<u16>,
    pub(crate) pressed_picture: Option<u16>,
    pub(crate) response: Response,
}

impl TouchArea {
    /// What shows while it is held.
    pub(crate) fn pressed_look(&self) -> Option<Paste> {
        Some(Paste::cut(PictureId::main(self.pressed_picture?), self.area, self.area.corner()))
    }

    /// Whether an area of another page is the same button.
    pub(crate) fn acts_like(&self, other: &Self) -> bool {
        self.response == other.response
            && (self.response != Response::Nothing || self.next_page == other.next_page)
    }
}

pub(crate) enum NextPage {
    Stay,
    Whole(u16),
    /// Counts as a change to `page`, though only a cut is drawn.
    Cut {
        page: u16,
        paste: Paste,
    },
}

pub(crate) struct KeyEntry {
    pub(crate) next: NextPage,
    pub(crate) response: Response,
}

/// Fills `bytes` from `skip` bytes into entry `index` of a table of `size`-byte entries.
pub(crate) fn read(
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
fn entry<const N: usize>(storage: &mut dyn Storage, table: u8, index: u32) -> Result<[u8; N], Fault> {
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
    built::require(built::STORED_COMMANDS)?;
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

pub(crate) fn touch_area(io: &mut Io<'_>, at: Point) -> Result<Option<TouchArea>, Fault> {
    search::<16, _>(io.storage, TOUCHES, io.state.backdrop.page, |f| {
        let area = f.area("area")?;
        let next = f.word("next")?;
        let pressed_picture = f.word("pressed")?;
        let response = Response::new(f.word("code")?);
        Ok(area.contains(at).then_some(TouchArea {
            area,
            next_page: picture(next),
            pressed_picture: picture(pressed_picture),
            response,
        }))
    })
}

pub(crate) fn key_entry(io: &mut Io<'_>, code: u8) -> Result<Option<KeyEntry>, Fault> {
    search::<22, _>(io.storage, KEYS, io.state.backdrop.page, |f| {
        let key = f.word("key")?;
        let next = f.word("next")?;
        let paste = Paste::cut(PictureId::main(f.word("picture")?), f.area("source")?, f.point("at")?);
        let next = match next {
            0xFF00.. => NextPage::Stay,
            0xFE00.. => NextPage::Cut { page: next & 0xFF, paste },
            page => NextPage::Whole(page),
        };
        let response = Response::new(f.word("code")?);
        Ok((key == code.into()).then_some(KeyEntry { next, response }))
    })
}

pub(crate) fn has_key_table(io: &mut Io<'_>) -> bool {
    io.storage.length(Key::Library(KEYS)).is_ok()
}

/// The picture and the part of it that an icon is.
pub(crate) fn icon(storage: &mut dyn Storage, number: u16) -> Result<(PictureId, Area), Fault> {
    let entry = entry::<10>(storage, ICONS, number.into())?;
    let mut fields = Fields::new(&entry);
    Ok((PictureId::main(fields.word("picture")?), fields.area("area")?))
}
