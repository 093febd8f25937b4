//! An asset folder as the contents of a microcontroller's flash.

mod fonts;

use std::path::Path;

use panel_core::{Config, Key, Size, StorageError};
use panel_flash::ImageBuilder;

use crate::{AssetError, Assets};

/// The least writable area, in bytes and in sectors, when no flash size is given.
const DEFAULT_AREA: u64 = 64 << 10;
const DEFAULT_SECTORS: u64 = 4;

/// Makes the image that [`panel_flash::FlashStorage`] mounts.
#[derive(Clone, Debug)]
pub struct Packer {
    /// The cells for which the built-in and outline glyphs are packed.
    pub fonts: Vec<Size>,
    /// The bytes of flash to fill. The default is the least power of two that leaves 64 KB writable.
    pub flash_size: Option<u32>,
    sector_size: u64,
    builder: ImageBuilder,
}

/// The contents of a whole flash.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlashImage {
    /// What to write to the chip.
    pub bytes: Vec<u8>,
    /// How many of them the assets take.
    pub assets: u64,
    /// How many are left for what the host stores.
    pub writable: u64,
}

/// Why a folder cannot be packed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PackError {
    /// The folder, or a file in it, is unusable.
    #[error(transparent)]
    Asset(#[from] AssetError),
    /// This record cannot be read.
    #[error("cannot pack {0}: {1}; repair or remove its file")]
    Record(Key, StorageError),
    /// A side of this cell is too long.
    #[error("--font {}x{}: it is too large; a side may have 255 pixels", .0.width, .0.height)]
    FontTooLarge(Size),
    /// No font has glyphs for this cell.
    #[error(
        "--font {}x{}: no built-in font has this size; choose one such as 8x16, 16x16 or 24x24, \
         or add a TTF file to the folder", .0.width, .0.height
    )]
    NoFont(Size),
    /// A flash of this many bytes is too small.
    #[error("it does not fit in {0} bytes: {1}; raise --flash-size, or pack fewer assets or fonts")]
    TooLarge(u32, panel_flash::PackError),
    /// The image builder has refused a sector size or a glyph.
    #[error(transparent)]
    Image(#[from] panel_flash::PackError),
}

impl Packer {
    /// The largest flash that is chosen by default: four times the largest serial NOR chip.
    pub const MAX_FLASH: u32 = 1 << 30;

    /// For sectors of this many bytes: the flash's erase size, or a multiple of it.
    pub fn new(sector_size: u32) -> Result<Self, PackError> {
        let builder = ImageBuilder::new(sector_size)?;
        Ok(Self { fonts: Vec::new(), flash_size: None, sector_size: sector_size.into(), builder })
    }

    /// Packs the assets in `dir`, if there is one, and the settings of `config`. Lesser faults are logged.
    pub fn pack(mut self, dir: Option<&Path>, config: &Config) -> Result<FlashImage, PackError> {
        let mut assets = match dir {
            Some(dir) => open_checked(dir, config)?,
            None => Assets::empty(),
        };
        if self.fonts.is_empty() && assets.outline_fonts().next().is_some() {
            log::warn!("the folder's outline fonts are left out; name the sizes to pack with --font");
        }
        for key in Vec::from_iter(assets.keys()) {
            match assets.record(key) {
                Ok(record) => self.builder.record(key, record.to_vec()),
                Err(StorageError::Missing) => {}
                Err(error) => return Err(PackError::Record(key, error)),
            }
        }
        let mut settings = config.factory;
        settings.merge(&config.overrides);
        self.builder.record(Key::Settings, settings.to_record().flatten().collect());
        fonts::add(&mut self.builder, &mut assets, &self.fonts)?;

        let used = self.builder.size();
        let default_size = (used + DEFAULT_AREA.max(DEFAULT_SECTORS * self.sector_size)).next_power_of_two();
        let size = self.flash_size.unwrap_or(default_size.min(Self::MAX_FLASH.into()) as u32);
        let bytes = self.builder.build(size).map_err(|error| PackError::TooLarge(size, error))?;
        let writable = (u64::from(size) - used) / self.sector_size * self.sector_size;
        Ok(FlashImage { bytes, assets: used, writable })
    }
}

/// An unusable file stops the packing, since firmware could not name it.
fn open_checked(dir: &Path, config: &Config) -> Result<Assets, AssetError> {
    let inventory = Assets::check_with(dir, config.dialect, &config.overrides)?;
    for item in inventory.items.iter().filter(|item| item.summary.is_none()) {
        if let Some(fault) = inventory.faults.iter().rfind(|fault| fault.path() == item.path) {
            return Err(fault.clone());
        }
    }
    for file in &inventory.ignored {
        log::warn!("ignoring {file}");
    }
    if !inventory.faults.is_empty() {
        log::warn!("{} has faults; `panel check` lists them", dir.display());
    }
    Assets::open_with(dir, config.dialect, &config.overrides)
}
