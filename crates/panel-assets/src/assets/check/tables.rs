//! Following every reference in the tables, whether they came as libraries or from `panel.toml`.

use std::collections::{BTreeMap, HashSet};

use panel_core::{Key, PictureId, Widget};

use crate::assets::index::AssetFile;
use crate::error::{AssetError, Problem};
use crate::format::tables::{COMMAND_CODES, COMMANDS, GROUPS, ICONS, KEYS, Layout, NONE, PASTE, SLOT, TOUCH};

/// The opcode that starts or stops a group.
const RUN_GROUP: u8 = 0x9A;
/// The length byte of erased flash, which libraries are often padded with.
const ERASED: u8 = 0xFF;

struct Tables<'a> {
    files: &'a BTreeMap<Key, AssetFile>,
    commands: Vec<u8>,
    groups: Vec<u8>,
}

/// The faults of the tables among `files`. One that recurs in a table is given for its first entry only.
pub(super) fn faults(files: &BTreeMap<Key, AssetFile>) -> Vec<AssetError> {
    let tables = Tables { files, commands: read(files, COMMANDS), groups: read(files, GROUPS) };
    let mut faults = Vec::new();
    for layout in [COMMANDS, KEYS, GROUPS, ICONS, TOUCH] {
        let Layout { name, library, size, most } = layout;
        let mut seen = HashSet::new();
        for (index, entry) in read(files, layout).chunks(size).take(most).enumerate() {
            if matches!(layout, KEYS | TOUCH) && entry[0] == ERASED {
                break;
            }
            for problem in tables.problems(layout, index, entry).into_iter().flatten() {
                if seen.insert(problem.clone()) {
                    let problem = problem.prefixed(format!("{name} entry {index} (table {library:02X})"));
                    faults.push(AssetError::new(&files[&Key::Library(library)].path, problem));
                }
            }
        }
    }
    faults.extend(files.get(&Key::Widgets).map(|asset| tables.widgets(asset)).unwrap_or_default());
    faults
}

/// A table's bytes; none if it is absent, unreadable, or by its extension a font.
fn read(files: &BTreeMap<Key, AssetFile>, layout: Layout) -> Vec<u8> {
    let Some(asset) = files.get(&Key::Library(layout.library)) else { return Vec::new() };
    match asset.path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("bin" | "toml") => padded(asset.read().unwrap_or_default(), layout),
        _ => Vec::new(),
    }
}

/// A file may stop right after its last command, without the rest of that slot.
fn padded(mut table: Vec<u8>, layout: Layout) -> Vec<u8> {
    let complete = match (layout, table.as_chunks::<SLOT>().1) {
        (COMMANDS, [0, steps @ ..]) => steps.iter().step_by(4).any(|&enabled| enabled == 0),
        (COMMANDS, [length, bytes @ ..]) | (GROUPS, [_, length, bytes @ ..]) => {
            bytes.len() >= (*length).into()
        }
        _ => false,
    };
    if complete {
        table.resize(table.len().next_multiple_of(SLOT), 0);
    }
    table
}

impl Tables<'_> {
    fn problems(&self, layout: Layout, index: usize, entry: &[u8]) -> Vec<Option<Problem>> {
        let whole = if layout == GROUPS { SLOT } else { layout.size };
        let rest = &entry[entry.len() - entry.len() % whole..];
        if !is_blank(rest) {
            return vec![Some(Problem::new(
                "is cut short",
                format!("make the file a multiple of {whole} bytes"),
            ))];
        }
        if entry.len() < whole {
            return Vec::new();
        }
        let word = |at: usize| u16::from_be_bytes([entry[2 * at], entry[2 * at + 1]]);
        match layout {
            COMMANDS => self.command(index, entry),
            GROUPS => self.group(entry),
            ICONS => vec![self.picture(word(0))],
            KEYS => {
                let shown = if (PASTE..NONE).contains(&word(2)) { word(3) } else { word(2) };
                vec![self.picture(word(0)), self.picture(shown), self.code(word(10))]
            }
            _ => {
                vec![self.picture(word(0)), self.picture(word(5)), self.picture(word(6)), self.code(word(7))]
            }
        }
    }

    fn widgets(&self, asset: &AssetFile) -> Vec<AssetError> {
        let record = asset.read().unwrap_or_default();
        let entries = record.get(Widget::HEADER.len()..).unwrap_or_default().as_chunks().0;
        let mut seen = HashSet::new();
        let mut faults = Vec::new();
        for Widget { page, number, pressed_picture, target_picture, .. } in
            entries.iter().filter_map(Widget::from_bytes)
        {
            // Page 0 is on show from power-up even without a picture.
            for picture in [(page > 0).then_some(page), pressed_picture, target_picture].into_iter().flatten()
            {
                if let (true, Some(problem)) = (seen.insert(picture), self.picture(picture)) {
                    let problem = problem.prefixed(format!("widget {number} of page {page}"));
                    faults.push(AssetError::new(&asset.path, problem));
                }
            }
        }
        faults
    }

    fn picture(&self, number: u16) -> Option<Problem> {
        let missing = number < NONE && !self.files.contains_key(&Key::Picture(PictureId::main(number)));
        missing.then(|| {
            Problem::new(format!("names picture {number}, which is missing"), format!("add {number}.png"))
        })
    }

    fn code(&self, code: u16) -> Option<Problem> {
        if !COMMAND_CODES.contains(&code) {
            return None;
        }
        self.stored((code - COMMAND_CODES.start).into()).err()
    }

    /// The entry of table `1A` that another one refers to.
    fn stored(&self, id: usize) -> Result<&[u8], Problem> {
        let cause = match self.commands.chunks_exact(SLOT).take(COMMANDS.most).nth(id) {
            Some([0, 0, ..] | [ERASED, ..]) => "which is empty in",
            Some(slot) => return Ok(slot),
            None => "which is past the end of",
        };
        Err(Problem::new(format!("names command {id}, {cause} table 1A"), "add that command"))
    }

    fn command(&self, id: usize, slot: &[u8]) -> Vec<Option<Problem>> {
        if slot[0] != 0 {
            return vec![overrun(slot)];
        }
        let steps = slot[1..].as_chunks().0;
        let problem = |&[_, high, low, _]: &[u8; 4]| {
            let target = usize::from(u16::from_be_bytes([high, low]));
            match self.stored(target) {
                Ok(_) if target == id => {
                    Some(Problem::new("is a batch that names itself", "remove that step"))
                }
                Ok([0, ..]) => Some(Problem::new(
                    format!("names batch {target}, but batches do not nest"),
                    "copy its steps",
                )),
                outcome => outcome.err(),
            }
        };
        steps.iter().take_while(|step| step[0] != 0).map(problem).collect()
    }

    fn group(&self, slots: &[u8]) -> Vec<Option<Problem>> {
        let mut problems = Vec::new();
        for step in steps(slots) {
            problems.push(overrun(&step[1..]));
            if let Some(next @ ..0xFF) = jump(step)
                && steps(self.slots(next)).next().is_none()
            {
                problems.push(Some(Problem::new(
                    format!("starts group {next}, which has no steps"),
                    "add that group",
                )));
            }
        }
        problems
    }

    fn slots(&self, group: usize) -> &[u8] {
        self.groups.chunks(GROUPS.size).take(GROUPS.most).nth(group).unwrap_or_default()
    }
}

fn steps(slots: &[u8]) -> impl Iterator<Item = &[u8]> {
    slots.chunks_exact(SLOT).filter(|slot| !is_blank(&slot[1..2]))
}

/// The group that a step starts; `FF` stops them all. From `E0` to `F0` it only sets the power-up demo.
fn jump(step: &[u8]) -> Option<usize> {
    (step[1] >= 2 && step[2] == RUN_GROUP && !(0xE0..=0xF0).contains(&step[3])).then_some(step[3].into())
}

/// The fault of a length byte that counts more than the bytes after it.
fn overrun(counted: &[u8]) -> Option<Problem> {
    let length = usize::from(counted[0]);
    let room = counted.len() - 1;
    (length > room && counted[0] != ERASED)
        .then(|| Problem::new(format!("claims {length} bytes, and {room} fit"), "correct its length"))
}

fn is_blank(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(*byte, 0 | ERASED))
}
