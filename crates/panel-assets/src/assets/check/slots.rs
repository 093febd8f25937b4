//! Files that `panel` takes, and a real T5UIC1 has no room for.

use std::collections::BTreeMap;

use panel_core::{Album, Key, PictureId};

use crate::assets::index::AssetFile;
use crate::error::{AssetError, Problem};

/// Pages and icon libraries share this many slots of picture flash.
const SLOTS: u64 = 16;
const SLOT: u64 = 32 << 10;

pub(super) fn warnings(files: &BTreeMap<Key, AssetFile>) -> impl Iterator<Item = AssetError> {
    files.iter().filter_map(|(&key, file)| Some(AssetError::new(&file.path, problem(key, file)?)))
}

fn problem(key: Key, file: &AssetFile) -> Option<Problem> {
    let Key::Picture(PictureId { album, number }) = key else { return None };
    let length = file.length()?;
    let extension = file.path.extension()?.to_ascii_lowercase();
    match (album, extension.to_str()?) {
        (Album::Main, "jpg" | "jpeg") if length > SLOT => Some(Problem::new(
            format!("it has {length} bytes, and a real T5UIC1 shows noise for a page above 32 KiB"),
            "save it at a lower quality before it goes on a module",
        )),
        (Album::Main, "jpg" | "jpeg") if u64::from(number) >= SLOTS => Some(Problem::new(
            "a real T5UIC1 has no page past slot 15",
            "renumber it before it goes on a module",
        )),
        (Album::Icons(first), "ico") => {
            let last = u64::from(first) + length.saturating_sub(1) / SLOT;
            (last >= SLOTS).then(|| {
                Problem::new(
                    format!(
                        "it needs the 32 KiB slots {first} to {last}, and a real T5UIC1 has none past slot 15"
                    ),
                    "make it smaller or give it a lower number before it goes on a module",
                )
            })
        }
        _ => None,
    }
}
