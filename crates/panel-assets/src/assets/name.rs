//! What a file's name says that it is.

use panel_core::{Album, Key, PictureId};

use super::Problem;

/// How a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Picture,
    Animation,
    Icons,
    Library,
    OutlineFont,
}

/// What to do with a file.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// An icon library goes by the key of its icon 0.
    Asset(Key, Kind),
    /// Its number cannot be used.
    Fault(Problem),
    /// It is no asset, but looks as if it was meant for one.
    Doubtful(&'static str),
    Unrelated,
}

/// What file managers and file systems leave behind, besides names that start with a dot.
const LITTER: [&str; 7] = [
    "thumbs.db",
    "desktop.ini",
    "__macosx",
    "$recycle.bin",
    "system volume information",
    "lost+found",
    "@eadir",
];

pub(super) fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '~'])
        || name.ends_with('~')
        || LITTER.iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// The meaning of `name` to a module that has `albums`.
pub(super) fn meaning(name: &str, albums: &[Album]) -> Meaning {
    let name: String = name.trim().to_ascii_lowercase();
    let digits: &str = &name[..name.bytes().take_while(u8::is_ascii_digit).count()];
    let extension: &str = name.rsplit_once('.').unwrap_or_default().1;
    let Some((kind, album)): Option<(Kind, Album)> = kind(extension, albums) else {
        return stranger(&name, extension, !digits.is_empty());
    };
    if digits.is_empty() {
        return Meaning::Doubtful("its name does not start with a number; put one first to use it");
    }
    let picture = |album: Album, number: u16| -> Key { Key::Picture(PictureId { album, number }) };
    let (key, most): (Option<Key>, u16) = match kind {
        Kind::Picture | Kind::Animation => {
            (digits.parse().ok().map(|n: u16| -> Key { picture(album, n) }), u16::MAX)
        }
        Kind::Icons => {
            (digits.parse().ok().map(|n: u8| -> Key { picture(Album::Icons(n), 0) }), u8::MAX.into())
        }
        Kind::Library | Kind::OutlineFont => (digits.parse().ok().map(Key::Library), u8::MAX.into()),
    };
    match key {
        Some(key) => Meaning::Asset(key, kind),
        None => Meaning::Fault(format!("its number is too high; start the name with one from 0 to {most}")),
    }
}

/// How messages name the asset with this key.
pub(super) fn title(key: Key) -> String {
    match key {
        Key::Picture(PictureId { album: Album::Icons(library), .. }) => format!("icon library {library}"),
        _ => key.to_string(),
    }
}

fn kind(extension: &str, albums: &[Album]) -> Option<(Kind, Album)> {
    let (kind, album): (Kind, Album) = match extension {
        "bmp" => (Kind::Picture, Album::Bmp),
        "jpg" | "jpeg" => (Kind::Picture, Album::Jpeg),
        "png" => (Kind::Picture, Album::Png),
        "tga" => (Kind::Picture, Album::Tga),
        "gif" if albums.contains(&Album::Animations) => (Kind::Animation, Album::Animations),
        "gif" => (Kind::Picture, Album::Main),
        "ico" => (Kind::Icons, Album::Main),
        "hzk" | "dzk" | "bin" => (Kind::Library, Album::Main),
        "ttf" | "otf" => (Kind::OutlineFont, Album::Main),
        _ => return None,
    };
    Some((kind, if albums.contains(&album) { album } else { Album::Main }))
}

fn stranger(name: &str, extension: &str, numbered: bool) -> Meaning {
    Meaning::Doubtful(match extension {
        "suf" => "the layout of .suf fonts is not published; use the font as N.ttf or N.otf",
        "ttc" | "woff" | "woff2" | "fon" | "bdf" => "this kind of font is not read; convert it to TTF or OTF",
        "webp" | "tif" | "tiff" | "svg" | "heic" | "avif" | "jfif" if numbered => {
            "this kind of picture is not read; save it as PNG"
        }
        _ if extension == "toml" || name.starts_with("panel.") => {
            "settings are read only from panel.toml at the top of the folder; rename or move it"
        }
        _ if numbered => "it has a number, but no asset has this extension; rename or convert it to use it",
        _ => return Meaning::Unrelated,
    })
}
