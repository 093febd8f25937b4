//! What definitions name, and whether it is there.

use std::collections::{BTreeMap, BTreeSet};

use panel_core::dialect::Dialect;
use panel_core::op::Tag;
use panel_core::{Album, Key, PictureId};

use super::field::FieldKind;
use super::layouts::{self, Layout, STOP_ALL};
use super::line::Name;
use super::{Definition, Definitions};
use crate::assets::index::AssetFile;
use crate::assets::name::MAX_SOUND;
use crate::error::{AssetError, Problem};

const LIST: u8 = 0x9A;
const PLAY: u8 = 0xB8;

impl Definitions {
    /// The faults of lines that are well formed, but cannot be carried out. They come in the file's order.
    pub(in crate::assets) fn broken_references(
        &self,
        files: &BTreeMap<Key, AssetFile>,
        dialect: &Dialect,
    ) -> Vec<AssetError> {
        let mut problems = BTreeSet::new();
        for (&name, definition) in &self.entries {
            let title = self.numbering.title(name);
            let mut report = |problem: Problem| {
                problems.insert((definition.line, problem.prefixed(&title)));
            };
            if dialect.command(name.0).is_none() {
                report(Problem::new(
                    format!("is not a command of {}", dialect.name),
                    "remove it, or choose another dialect",
                ));
            }
            for key in definition.files().filter(|key| !files.contains_key(key)) {
                report(Problem::new(
                    format!("uses {key}, which is not in the folder"),
                    "add its file or correct the number",
                ));
            }
            for call in definition.calls() {
                if let Some(problem) = self.broken_call(call, dialect) {
                    report(problem);
                }
            }
            if name.0 == LIST && self.calls_itself(name) {
                report(Problem::new(
                    "calls itself, directly or through other lists",
                    "remove one of the calls",
                ));
            }
        }
        problems.into_iter().map(|(line, problem)| AssetError::at_line(&self.path, line, problem)).collect()
    }

    fn broken_call(&self, (opcode, number): Name, dialect: &Dialect) -> Option<Problem> {
        if dialect.command(opcode).is_none() {
            return Some(Problem::new(
                format!("runs {opcode:02X}h, which is not a command of {}", dialect.name),
                "correct it",
            ));
        }
        let target = (layouts::definer(opcode), number);
        let stops_all = number >= STOP_ALL.0 && STOP_ALL.1.contains(&target.0);
        // A bad line has been reported already.
        let written = self.entries.contains_key(&target) || self.invalid.contains(&target);
        (Layout::of(target.0).is_some() && !stops_all && !written).then(|| {
            Problem::new(
                format!("uses {}, which is not defined", self.numbering.title(target)),
                "define it or correct the number",
            )
        })
    }

    fn calls_itself(&self, list: Name) -> bool {
        let mut reached = BTreeSet::new();
        let mut pending = vec![list];
        while let Some(name) = pending.pop() {
            for call in self.entries.get(&name).into_iter().flat_map(Definition::calls) {
                if call.0 == LIST && reached.insert(call) {
                    pending.push(call);
                }
            }
        }
        reached.contains(&list)
    }
}

impl Definition {
    /// The pictures, GIFs and sounds that it needs.
    fn files(&self) -> impl Iterator<Item = Key> {
        let picture = |&(kind, number)| match kind {
            FieldKind::Picture => Some(Key::Picture(PictureId::main(number))),
            FieldKind::Gif => Some(Key::Picture(PictureId { album: Album::Animations, number })),
            _ => None,
        };
        let sound = |(opcode, number)| (opcode == PLAY).then_some(Key::Sound(number & MAX_SOUND));
        self.words.iter().filter_map(picture).chain(self.calls().filter_map(sound))
    }

    /// The commands that it runs. A gauge whose Mark is 0 draws its own track, and runs none.
    fn calls(&self) -> impl Iterator<Item = Name> {
        let call = |pair: &[(FieldKind, u16)]| {
            let &[(_, opcode), (FieldKind::Number, number)] = pair else { return None };
            Tag::of(opcode as u8, number as u8).map(|tag| (tag.opcode, tag.number))
        };
        let runs = !self.words.contains(&(FieldKind::Mark, 0));
        self.words.windows(2).filter_map(call).filter(move |_| runs)
    }
}
