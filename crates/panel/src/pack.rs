//! `panel pack`: an asset folder as the contents of a microcontroller's flash.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use anyhow::{anyhow, bail};
use panel_assets::{AssetError, Assets, settings};
use panel_core::{Config, Key, Size, Storage, StorageError};
use panel_flash::ImageBuilder;
use tempfile::NamedTempFile;

use crate::pack_fonts;
use crate::panel_args::PanelArgs;

/// The least writable area, in bytes and in sectors, when no flash size is given.
const DEFAULT_AREA: u64 = 64 << 10;
const DEFAULT_SECTORS: u64 = 4;
/// The largest flash; four times the largest serial NOR chip.
const MAX_FLASH: u32 = 1 << 30;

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
    let Args { assets, dialect, set, font, flash_size, sector_size, output } = args;
    let mut builder = ImageBuilder::new(sector_size)
        .map_err(|error| anyhow!("--sector-size {sector_size}: {error}; use a multiple of the erase size"))?;
    let panel = PanelArgs { dialect, size: None, assets, state: None, set };
    let config = panel.config()?;
    if let Some(dir) = &panel.assets {
        inspect(dir, &config)?;
    }
    let mut assets = panel.assets(&config)?;
    if font.is_empty() && assets.outline_fonts().next().is_some() {
        log::warn!("the folder's outline fonts are left out; name the sizes to pack with --font");
    }
    add_records(&mut builder, &mut assets)?;
    add_settings(&mut builder, &config);
    pack_fonts::add(&mut builder, &mut assets, &font)?;

    let image = builder.size();
    let sector: u64 = sector_size.into();
    let roomy = (image + DEFAULT_AREA.max(DEFAULT_SECTORS * sector)).next_power_of_two();
    let size = flash_size.unwrap_or(roomy.min(MAX_FLASH.into()) as u32);
    let flash = builder.build(size).map_err(|error| {
        anyhow!("it does not fit in {size} bytes: {error}; raise --flash-size, or pack fewer assets or fonts")
    })?;
    save(&output, &flash).map_err(|error| {
        anyhow!("cannot write {}: {error}; name a file in a writable folder", output.display())
    })?;
    let writable = (u64::from(size) - image) / sector * sector;
    log::info!("{}: {size} bytes, with {image} of assets and {writable} writable", output.display());
    Ok(ExitCode::SUCCESS)
}

/// Checks the folder. An unusable file stops the packing, since firmware could not name it.
fn inspect(dir: &Path, config: &Config) -> anyhow::Result<()> {
    let inventory = Assets::check_with(dir, config.dialect, &config.overrides)?;
    let faults: Vec<String> = inventory.faults.iter().map(AssetError::to_string).collect();
    for item in inventory.items.iter().filter(|item| item.summary.is_none()) {
        let path = item.path.display().to_string();
        if let Some(fault) = faults.iter().rfind(|fault| fault.contains(&path)) {
            bail!("{fault}");
        }
    }
    inventory.ignored.iter().for_each(|file| log::warn!("ignoring {file}"));
    if !faults.is_empty() {
        log::warn!("{} has faults; `panel check` lists them", dir.display());
    }
    Ok(())
}

fn add_records(builder: &mut ImageBuilder, assets: &mut Assets) -> anyhow::Result<()> {
    for key in Vec::from_iter(assets.keys()) {
        match read(assets, key) {
            Ok(record) => builder.record(key, record),
            Err(StorageError::Missing) => {}
            Err(error) => bail!("cannot pack {key}: {error}; repair or remove its file"),
        }
    }
    Ok(())
}

fn read(assets: &mut Assets, key: Key) -> Result<Vec<u8>, StorageError> {
    let mut record = vec![0; assets.length(key)? as usize];
    assets.read(key, 0, &mut record)?;
    Ok(record)
}

fn add_settings(builder: &mut ImageBuilder, config: &Config) {
    let mut settings = config.factory;
    settings.merge(&config.overrides);
    builder.record(Key::Settings, settings.to_record().flatten().collect());
}

/// Replaces a file whole or not at all. A device, pipe or link is written through.
fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Ok(old) = fs::symlink_metadata(path) else {
        return fs::write(path, bytes).inspect_err(|_| drop(fs::remove_file(path)));
    };
    if !old.is_file() {
        return fs::write(path, bytes);
    }
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(old.permissions())?;
    file.persist(path)?;
    Ok(())
}

/// A count of bytes: `4096`, `0x1000`, `4K`, `4KB` or `4KiB`, and likewise with `M`.
fn parse_bytes(text: &str) -> Result<u32, String> {
    let text = text.trim().to_ascii_lowercase();
    let count = match text.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => {
            let unit = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
            let scale = match unit.trim() {
                "" | "b" => 1,
                "k" | "kb" | "kib" => 1 << 10,
                "m" | "mb" | "mib" => 1 << 20,
                _ => 0,
            };
            let number: Option<u32> = text[..text.len() - unit.len()].parse().ok();
            number.and_then(|number| number.checked_mul(scale))
        }
    };
    count
        .filter(|count| (1..=MAX_FLASH).contains(count))
        .ok_or_else(|| "write a number of bytes up to 1024M, such as 4096, 0x1000, 4K or 2M".into())
}
