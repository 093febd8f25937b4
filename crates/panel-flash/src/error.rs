//! Why a flash cannot be used as it is.

use core::fmt;

use panel_core::StorageError;

/// What [`FlashStorage::status`](crate::FlashStorage::status) found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MountError {
    /// There is no image.
    Blank,
    /// The image fails its checks, or the flash holds something else.
    DamagedImage,
    /// The writable area fails its checks. The assets are still served.
    DamagedArea,
    /// The image has a later format than this version reads.
    Newer,
    /// The image was packed for a larger flash, or for sectors that do not suit this one.
    Geometry,
    /// The flash could not be read.
    Device,
}

impl From<StorageError> for MountError {
    fn from(error: StorageError) -> Self {
        if error == StorageError::Device { Self::Device } else { Self::DamagedArea }
    }
}

impl fmt::Display for MountError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Blank => "the flash is blank; write an image to it, or format it",
            Self::DamagedImage => "the flash image is damaged; write it again",
            Self::DamagedArea => "the flash's writable area is damaged; format it",
            Self::Newer => "the flash image is of a newer version; update the firmware",
            Self::Geometry => "the image is for another flash; pack it with this one's size and sector size",
            Self::Device => "the flash cannot be read; check its wiring",
        })
    }
}

impl core::error::Error for MountError {}
