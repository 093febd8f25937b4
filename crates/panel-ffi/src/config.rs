//! How a panel is set up, and how much memory that takes.

use core::ffi::{CStr, c_char};

use panel_core::dialect;
use panel_core::{Config, Framebuffer, MAX_SIDE, Setting, Size};

use crate::pointer::{Growable, buffer, checked, optional};
use crate::{
    ForeignBoard, ForeignStorage, Outcome, Panel, PanelBoard, PanelDisplay, PanelStatus, PanelStorage,
    Pixels, Screen, status,
};

/// The line rate, from 1 baud.
pub const PANEL_SETTING_BAUD: u32 = 0;
/// The vendor's code for the kind of LCD: one byte.
pub const PANEL_SETTING_PANEL_TYPE: u32 = 1;
/// The first byte of touch and key options.
pub const PANEL_SETTING_PARA1: u32 = 2;
/// The second byte of touch and key options.
pub const PANEL_SETTING_PARA2: u32 = 3;
/// The header byte of frames, which is the module's RS-485 address: 0xA0 to 0xAF.
pub const PANEL_SETTING_ADDRESS: u32 = 4;
/// 1 if font libraries 0x20 to 0x27 name ASCII sizes, as on STONE modules.
pub const PANEL_SETTING_STONE_FONTS: u32 = 5;
/// 1 if transparent text first restores the page beneath it.
pub const PANEL_SETTING_RESTORE_BACKGROUND: u32 = 6;
/// Whether plain text commands carry a mode byte: 0 guess, 1 always, 2 never.
pub const PANEL_SETTING_TEXT_MODE_BYTE: u32 = 7;
/// The brightness at power-up, from 0 to 1000.
pub const PANEL_SETTING_BACKLIGHT: u32 = 8;
/// 1 if the host's strings are UTF-8.
pub const PANEL_SETTING_UTF8: u32 = 21;
/// 1 if frames carry a CRC from power-up.
pub const PANEL_SETTING_CRC: u32 = 23;

/// A value that the vendor's tool would have set.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct PanelSetting {
    /// A `PANEL_SETTING_` number.
    pub setting: u32,
    /// Its value.
    pub value: u32,
}

impl PanelSetting {
    fn check(self) -> Outcome<Setting> {
        let (setting, least, most) = match self.setting {
            PANEL_SETTING_BAUD => (Setting::BAUD, 1, u32::MAX),
            PANEL_SETTING_PANEL_TYPE => (Setting::PANEL_TYPE, 0, 0xFF),
            PANEL_SETTING_PARA1 => (Setting::PARA1, 0, 0xFF),
            PANEL_SETTING_PARA2 => (Setting::PARA2, 0, 0xFF),
            PANEL_SETTING_ADDRESS => (Setting::ADDRESS, 0xA0, 0xAF),
            PANEL_SETTING_STONE_FONTS => (Setting::STONE_FONTS, 0, 1),
            PANEL_SETTING_RESTORE_BACKGROUND => (Setting::RESTORE_BACKGROUND, 0, 1),
            PANEL_SETTING_TEXT_MODE_BYTE => (Setting::TEXT_MODE_BYTE, 0, 2),
            PANEL_SETTING_BACKLIGHT => (Setting::BACKLIGHT, 0, 1000),
            PANEL_SETTING_UTF8 => (Setting::UTF8, 0, 1),
            PANEL_SETTING_CRC => (Setting::CRC, 0, 1),
            _ => return Err(PanelStatus::OutOfRange),
        };
        (least..=most).contains(&self.value).then_some(setting).ok_or(PanelStatus::OutOfRange)
    }
}

/// Which module a panel stands in for, and what it is given. `panel_init` copies all but the two buffers.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[non_exhaustive]
pub struct PanelConfig {
    /// `sizeof(PanelConfig)`.
    pub size: usize,
    /// Required. The dialect's name, such as "dwin-hmi", in any letter case.
    pub dialect: *const c_char,
    /// The screen's columns, up to 4096. With this and `height` 0, the dialect and the host choose.
    pub width: u32,
    /// The screen's rows, likewise.
    pub height: u32,
    /// Factory settings. Those that the host has stored come first.
    pub settings: *const PanelSetting,
    /// How many there are.
    pub setting_count: usize,
    /// Required.
    pub board: *const PanelBoard,
    /// Required if there is no framebuffer, and for `panel_present`.
    pub display: *const PanelDisplay,
    /// Null for a module with no flash.
    pub storage: *const PanelStorage,
    /// Null to draw straight on the display; commands that read pixels then yield a diagnostic.
    pub framebuffer: *mut u16,
    /// Its length in pixels: at least what `panel_measure` says.
    pub framebuffer_pixels: usize,
    /// The RAM that the host can address. Commands that reach past it yield a diagnostic.
    pub ram: *mut u8,
    /// Its length in bytes, which may be 0.
    pub ram_size: usize,
}

// SAFETY: a size, and then numbers and nullable pointers, of which the last is a whole word.
unsafe impl Growable for PanelConfig {}

// The methods that are unsafe need the struct's pointers to be valid or null.
impl PanelConfig {
    pub(crate) unsafe fn module(&self) -> Outcome<Config> {
        // SAFETY: the caller's pointers.
        let (name, settings) = unsafe {
            (
                CStr::from_ptr(checked(self.dialect)?.as_ptr()),
                buffer(self.settings, self.setting_count)?.as_ref(),
            )
        };
        let dialect = name.to_str().ok().and_then(dialect::by_name);
        let mut config = Config::new(dialect.ok_or(PanelStatus::UnknownDialect)?);
        config.size = match (self.width, self.height) {
            (0, 0) => None,
            (1..=MAX_SIDE, 1..=MAX_SIDE) => Some(Size::new(self.width, self.height)),
            _ => return Err(PanelStatus::OutOfRange),
        };
        for setting in settings {
            config.factory.set(setting.check()?, setting.value);
        }
        Ok(config)
    }

    pub(crate) unsafe fn board(&self) -> Outcome<ForeignBoard> {
        // SAFETY: the caller's pointer.
        let table = unsafe { PanelBoard::read(self.board) }?;
        table.send.ok_or(PanelStatus::Null)?;
        Ok(ForeignBoard { table, ram: buffer(self.ram, self.ram_size)? })
    }

    pub(crate) unsafe fn storage(&self) -> Outcome<ForeignStorage> {
        if self.storage.is_null() {
            return Ok(ForeignStorage(PanelStorage::empty()));
        }
        // SAFETY: the caller's pointer.
        let table = unsafe { PanelStorage::read(self.storage) }?;
        table.length.and(table.read).ok_or(PanelStatus::Null)?;
        Ok(ForeignStorage(table))
    }

    pub(crate) unsafe fn screen(&self, module: &Config) -> Outcome<Screen> {
        let size = module.size.unwrap_or(module.dialect.profile.size);
        let mut screen = Screen { display: PanelDisplay::empty(), size, framebuffer: None };
        if !self.framebuffer.is_null() || self.framebuffer_pixels > 0 {
            let pixels = buffer(self.framebuffer, self.framebuffer_pixels)?;
            if pixels.len() < module.pixels() {
                return Err(PanelStatus::Short);
            }
            screen.framebuffer = Some(Framebuffer::new(Pixels(pixels)));
        }
        if !self.display.is_null() || screen.framebuffer.is_none() {
            // SAFETY: the caller's pointer.
            screen.display = unsafe { PanelDisplay::read(self.display) }?;
            screen.display.write.ok_or(PanelStatus::Null)?;
        }
        Ok(screen)
    }
}

/// Tells how much memory a configuration's dialect and size take: the panel's own bytes, the pixels of a
/// framebuffer, and the bytes of RAM that the host can address. Each result may be null.
///
/// # Safety
///
/// Each pointer is valid or null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn panel_measure(
    config: *const PanelConfig,
    memory_size: *mut usize,
    framebuffer_pixels: *mut usize,
    ram_size: *mut usize,
) -> PanelStatus {
    status(|| {
        // SAFETY: this function's condition.
        let module = unsafe { PanelConfig::read(config)?.module() }?;
        for (result, value) in [
            (optional(memory_size)?, size_of::<Panel>()),
            (optional(framebuffer_pixels)?, module.pixels()),
            (optional(ram_size)?, module.dialect.profile.ram),
        ] {
            if let Some(result) = result {
                // SAFETY: this function's condition.
                unsafe { result.write(value) };
            }
        }
        Ok(())
    })
}
