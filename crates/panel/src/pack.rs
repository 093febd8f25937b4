//! `panel pack`: an asset folder as the contents of a microcontroller's flash.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use anyhow::{Context, anyhow, bail};
use panel_assets::{AssetError, Assets, Inventory, Item, settings};
use panel_core::{Album, Config, Key, PictureId, Settings, Size, Storage, StorageError};
use panel_flash::{ImageBuilder, PackError};
use tempfile::NamedTempFile;

use crate::pack_fonts;
use crate::panel_args::PanelArgs;

/// The least writable area, in bytes and in sectors, when no flash size is given.
const DEFAULT_AREA: u64 = 64 << 10;
const DEFAULT_SECTORS: u64 = 4;
/// The largest flash; four times the largest serial NOR chip.
const MAX_FLASH: u32 = 1 << 30;
/// The icons that a library can have.
const ICONS: u16 = 256;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The folder of pictures, fonts and panel.toml [default: no assets]
    #[arg(long, value_name = "DIR")]
    assets: Option<PathBuf>,

    /// The vendor's command set [default: the asset folder's, or dwin-hmi]
    #[arg(long, value_name = "D", ignore_case = true, value_parser = crate::panel_args::dialect_names())]
    dialect: Option<String>,

    /// Change a factory setting; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,

    /// Pack the built-in and TTF glyphs for cells of this size, such as 16x16 for Chinese; may be repeated
    #[arg(long, value_name = "WxH", num_args = 1.., value_delimiter = ',', value_parser = settings::parse_size)]
    font: Vec<Size>,

    /// The bytes of flash to fill, such as 2M [default: the least power of two with 64K writable]
    #[arg(long, value_name = "N", value_parser = parse_bytes)]
    flash_size: Option<u32>,

    /// The flash's erase size, or a multiple of it
    #[arg(long, value_name = "N", value_parser = parse_bytes, default_value = "4K")]
    sector_size: u32,

    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub(crate) fn run(args: Args) -> anyhow::Result<ExitCode> {
    let Args { assets, dialect, set, font, flash_size, sector_size, output }: Args = args;
    let mut builder: ImageBuilder =
        ImageBuilder::new(sector_size).map_err(|error: PackError| -> anyhow::Error {
            anyhow!("--sector-size {sector_size}: {error}; use a multiple of the erase size")
        })?;
    let panel: PanelArgs = PanelArgs { dialect, size: None, assets, state: None, set };
    let config: Config = panel.config()?;
    let outlines: bool = match &panel.assets {
        Some(dir) => inspect(dir, &config)?.items.iter().any(is_outline_font),
        None => false,
    };
    if outlines && font.is_empty() {
        log::warn!("the folder's outline fonts are left out; name the sizes to pack with --font");
    }
    let mut assets: Assets = panel.assets(&config)?;
    add_records(&mut builder, &mut assets)?;
    add_settings(&mut builder, &config);
    pack_fonts::add(&mut builder, outlines.then_some(&mut assets), &font)?;

    let (image, sector): (u64, u64) = (builder.size(), sector_size.into());
    let roomy: u64 = (image + DEFAULT_AREA.max(DEFAULT_SECTORS * sector)).next_power_of_two();
    let size: u32 = flash_size.unwrap_or(roomy.min(MAX_FLASH.into()) as u32);
    let flash: Vec<u8> = builder.build(size).map_err(|error: PackError| -> anyhow::Error {
        anyhow!("it does not fit in {size} bytes: {error}; raise --flash-size, or pack fewer assets or fonts")
    })?;
    save(&output, &flash).map_err(|error: io::Error| -> anyhow::Error {
        anyhow!("cannot write {}: {error}; name a file in a writable folder", output.display())
    })?;
    let writable: u64 = (u64::from(size) - image) / sector * sector;
    log::info!("{}: {size} bytes, with {image} of assets and {writable} writable", output.display());
    Ok(ExitCode::SUCCESS)
}

/// What the folder holds. An unusable file stops the packing, since firmware could not name it.
fn inspect(dir: &Path, config: &Config) -> anyhow::Result<Inventory> {
    let inventory: Inventory = Assets::check_with(dir, config.dialect, &config.overrides)?;
    let faults: Vec<String> = inventory.faults.iter().map(AssetError::to_string).collect();
    for item in inventory.items.iter().filter(|item: &&Item| -> bool { item.summary.is_none() }) {
        let path: String = item.path.display().to_string();
        if let Some(fault) = faults.iter().rfind(|fault: &&String| -> bool { fault.contains(&path) }) {
            bail!("{fault}");
        }
    }
    inventory.ignored.iter().for_each(|file: &AssetError| log::warn!("ignoring {file}"));
    if !faults.is_empty() {
        log::warn!("{} has faults; `panel check` lists them", dir.display());
    }
    Ok(inventory)
}

fn is_outline_font(item: &Item) -> bool {
    item.summary.as_deref().is_some_and(|summary: &str| -> bool { summary.starts_with("outline font") })
}

/// Asks the folder for every key that there is.
fn add_records(builder: &mut ImageBuilder, assets: &mut Assets) -> anyhow::Result<()> {
    for series in 0..=u32::from(u16::MAX) {
        for number in 0..=u32::from(u16::MAX) {
            let Some(key): Option<Key> = Key::from_bits(series << 16 | number) else { break };
            match key {
                Key::Picture(PictureId { album: Album::Icons(_), number: ICONS.. }) => break,
                Key::Picture(PictureId { album: Album::Decoded, .. }) => break,
                _ => {}
            }
            let mut record: Vec<u8> = match assets.length(key) {
                Err(StorageError::Missing) => continue,
                length => {
                    vec![
                        0;
                        length.with_context(|| -> String {
                            format!("cannot pack {key}; repair or remove its file")
                        })? as usize
                    ]
                }
            };
            assets
                .read(key, 0, &mut record)
                .with_context(|| -> String { format!("cannot pack {key}; repair or remove its file") })?;
            builder.record(key, record);
        }
    }
    Ok(())
}

fn add_settings(builder: &mut ImageBuilder, config: &Config) {
    let mut settings: Settings = config.factory;
    settings.merge(&config.overrides);
    builder.record(Key::Settings, settings.to_record().flatten().collect());
}

/// Replaces a file whole or not at all. A device, pipe or link is written through.
fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Ok(old): io::Result<fs::Metadata> = fs::symlink_metadata(path) else {
        return fs::write(path, bytes).inspect_err(|_: &io::Error| drop(fs::remove_file(path)));
    };
    if !old.is_file() {
        return fs::write(path, bytes);
    }
    let mut file: NamedTempFile = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(old.permissions())?;
    file.persist(path)?;
    Ok(())
}

/// A count of bytes: `4096`, `0x1000`, `4K`, `4KB` or `4KiB`, and likewise with `M`.
fn parse_bytes(text: &str) -> Result<u32, String> {
    let text: String = text.trim().to_ascii_lowercase();
    let count: Option<u32> = match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => {
            let unit: &str = text.trim_start_matches(|digit: char| -> bool { digit.is_ascii_digit() });
            let scale: u32 = match unit.trim() {
                "" | "b" => 1,
                "k" | "kb" | "kib" => 1 << 10,
                "m" | "mb" | "mib" => 1 << 20,
                _ => 0,
            };
            let number: Option<u32> = text[..text.len() - unit.len()].parse().ok();
            number.and_then(|number: u32| -> Option<u32> { number.checked_mul(scale) })
        }
    };
    count.filter(|count: &u32| -> bool { (1..=MAX_FLASH).contains(count) }).ok_or_else(|| -> String {
        "write a number of bytes up to 1024M, such as 4096, 0x1000, 4K or 2M".into()
    })
}
