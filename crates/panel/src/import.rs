//! `panel import`: stores a picture or a library in the state folder.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail, ensure};
use panel_assets::{State, picture_record};
use panel_core::{Album, Config, Key, PictureId};

use crate::panel_args::PanelArgs;

/// As much as the largest module's whole flash.
const MAX_LIBRARY: u64 = 256 << 20;

/// The flags of `panel import`.
#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Pictures (bmp, png, jpg, tga, gif) or libraries (hzk, dzk, bin)
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The number to store one file under [default: the one that its name starts with]
    #[arg(long, value_name = "N")]
    number: Option<u16>,

    #[command(flatten)]
    panel: PanelArgs,
}

/// Stores the files in turn, once all their names make sense.
pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    ensure!(
        args.number.is_none() || args.files.len() == 1,
        "--number is for one file; import them one by one"
    );
    let config: Config = args.panel.config()?;
    let mut keys: Vec<Key> = Vec::new();
    for file in &args.files {
        let key: Key = key_for(file, args.number, config.dialect.profile.albums)
            .with_context(|| -> String { cannot_import(file) })?;
        if let Some(other) = keys.iter().position(|other: &Key| -> bool { *other == key }) {
            bail!("{} and {} are both {key}; renumber one", args.files[other].display(), file.display());
        }
        keys.push(key);
    }

    let folder: PathBuf = args.panel.state_dir(&config)?;
    let mut state: State = State::open(&folder)?;
    for (file, key) in args.files.iter().zip(keys) {
        let record: Vec<u8> = match key {
            Key::Picture(_) => picture_record(file)?,
            _ => read_library(file).with_context(|| -> String { cannot_import(file) })?,
        };
        state.insert(key, &record)?;
        log::info!("stored {} as {key} in {}", file.display(), folder.display());
    }
    Ok(ExitCode::SUCCESS)
}

fn cannot_import(file: &Path) -> String {
    format!("cannot import {}", file.display())
}

/// The record that the file would be in an asset folder.
fn key_for(file: &Path, number: Option<u16>, albums: &[Album]) -> anyhow::Result<Key> {
    let text = |part: Option<&OsStr>| -> String { part.unwrap_or_default().to_string_lossy().to_lowercase() };
    let album: Option<Album> = match text(file.extension()).as_str() {
        "bmp" => Some(Album::Bmp),
        "jpg" | "jpeg" => Some(Album::Jpeg),
        "png" => Some(Album::Png),
        "tga" => Some(Album::Tga),
        "gif" if albums.contains(&Album::Animations) => {
            bail!("the state holds no animations; put it in the asset folder")
        }
        "gif" => Some(Album::Main),
        "hzk" | "dzk" | "bin" => None,
        "ttf" | "otf" | "ico" => {
            bail!("the state holds no outline fonts or icon libraries; put it in the asset folder")
        }
        _ => bail!("it is no picture or library; name a bmp, png, jpg, tga, gif, hzk, dzk or bin file"),
    };
    let digits: String = match number {
        Some(number) => number.to_string(),
        None => text(file.file_name()).chars().take_while(char::is_ascii_digit).collect(),
    };
    ensure!(!digits.is_empty(), "its name does not start with a number; give one with --number");

    let Some(album) = album else {
        let number: Option<u8> = digits.parse().ok();
        return number.map(Key::Library).context("libraries go up to 255; give another number with --number");
    };
    let album: Album = if albums.contains(&album) { album } else { Album::Main };
    let number: u16 =
        digits.parse().ok().context("pictures go up to 65535; give another number with --number")?;
    Ok(Key::Picture(PictureId { album, number }))
}

fn read_library(file: &Path) -> anyhow::Result<Vec<u8>> {
    let unreadable =
        |cause: std::io::Error| -> anyhow::Error { anyhow::anyhow!("{cause}; name a readable file") };
    let found: fs::Metadata = fs::metadata(file).map_err(unreadable)?;
    ensure!(found.is_file(), "it is not a regular file; name one");
    ensure!(found.len() > 0, "it is empty; copy it again");
    ensure!(found.len() <= MAX_LIBRARY, "it is over {} MiB; name a font or table", MAX_LIBRARY >> 20);
    fs::read(file).map_err(unreadable)
}
