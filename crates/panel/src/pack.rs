//! `panel pack`: an asset folder as the contents of a microcontroller's flash.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::anyhow;
use panel_assets::{Packer, settings};
use panel_core::Size;
use panel_picture::OutputFile;

use crate::panel_args::PanelArgs;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The folder of pictures, fonts and panel.toml [default: no assets]
    #[arg(long, value_name = "DIR")]
    assets: Option<PathBuf>,

    /// The vendor's command set [default: the asset folder's, or dwin-hmi]
    #[arg(long, value_name = "D", ignore_case = true, value_parser = crate::panel_args::dialect_names())]
    dialect: Option<String>,

    /// Change a factory setting; may be repeated. `panel settings` lists them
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
    let mut packer = Packer::new(sector_size)
        .map_err(|error| anyhow!("--sector-size {sector_size}: {error}; use a multiple of the erase size"))?;
    packer.fonts = font;
    packer.flash_size = flash_size;
    let panel = PanelArgs { dialect, size: None, assets, state: None, set, baud: None };
    let image = packer.pack(panel.assets.as_deref(), &panel.config()?)?;
    OutputFile::save(&output, &image.bytes).map_err(|cause| crate::output::explain(&output, &cause))?;
    log::info!(
        "{}: {} bytes, with {} of assets and {} writable",
        output.display(),
        image.bytes.len(),
        image.assets,
        image.writable
    );
    Ok(ExitCode::SUCCESS)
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
            text[..text.len() - unit.len()].parse::<u32>().ok().and_then(|number| number.checked_mul(scale))
        }
    };
    count
        .filter(|count| (1..=Packer::MAX_FLASH).contains(count))
        .ok_or_else(|| "write a number of bytes up to 1024M, such as 4096, 0x1000, 4K or 2M".into())
}
