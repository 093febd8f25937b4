//! Writes the array expressions that `src/tables.rs` includes.

use std::collections::HashMap;
use std::path::PathBuf;
use std::{env, fs};

use crate::{Font, repertoire};

pub(crate) fn write_fonts(name: &str, fonts: &[Font]) {
    let mut entries = Vec::new();
    for Font { width, height, bitmaps, .. } in fonts {
        let file = format!("{width}x{height}.bin");
        write(&file, bitmaps);
        entries
            .push(format!("Font {{ width: {width}, height: {height}, bitmaps: include_bytes!({file:?}) }}"));
    }
    write_array(name, entries);
}

pub(crate) fn write_narrow_extras(fonts: &[Font]) {
    let is_needed = fonts.iter().any(|font| font.glyph_count > repertoire::narrow_basics().count());
    write_array(
        "narrow_extras",
        repertoire::narrow_extras().filter(|_| is_needed).map(|extra| format!("{extra:?}")),
    );
}

pub(crate) fn write_gbk_indexes(slots: &[(u16, char)]) {
    let slot_of: HashMap<u16, u16> = slots.iter().map(|&(code, _)| code).zip(0..).collect();
    write_array(
        "gbk_slots",
        repertoire::gbk_codes()
            .filter(|_| !slots.is_empty())
            .map(|code| slot_of.get(&code).unwrap_or(&u16::MAX).to_string()),
    );

    let mut pairs: Vec<(u32, u16)> =
        slots.iter().map(|&(code, character)| (character.into(), code)).collect();
    pairs.sort_unstable();
    write_array("unicode_to_gbk", pairs.iter().map(|pair| format!("{pair:?}")));
}

fn write_array(name: &str, elements: impl IntoIterator<Item = String>) {
    let body: String = elements.into_iter().map(|element| element + ",\n").collect();
    write(&format!("{name}.rs"), format!("[\n{body}]\n").as_bytes());
}

fn write(file: &str, contents: &[u8]) {
    let path = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join(file);
    fs::write(&path, contents).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
}
