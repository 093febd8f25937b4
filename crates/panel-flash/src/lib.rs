//! A [`Storage`](panel_core::Storage) on any [`NorFlash`](embedded_storage::nor_flash::NorFlash).
//!
//! ```
//! use panel_core::{Key, Storage, StorageError};
//! use panel_flash::{FlashStorage, MemoryFlash, MountError};
//!
//! let mut chip = [0xFF; 32 << 10];
//! let mut storage = FlashStorage::mount(MemoryFlash::new(&mut chip));
//! if storage.status() == Err(MountError::Blank) {
//!     storage.format()?;
//! }
//! storage.begin(Key::KeyCodes)?;
//! storage.append(b"0123")?;
//! storage.commit()?;
//!
//! // The power goes off, and comes back.
//! let mut storage = FlashStorage::mount(MemoryFlash::new(&mut chip));
//! let mut codes = [0; 2];
//! storage.read(Key::KeyCodes, 1, &mut codes)?;
//! assert_eq!(&codes, b"12");
//! # Ok::<(), StorageError>(())
//! ```
//!
//! The flash holds a read-only *image* of assets, which `panel pack` makes, and then a *writable
//! area* for what the host stores. After a power cut, each change is whole or absent. The sectors of
//! the area are erased in turn, and no word is written twice.
//!
//! The `pack` feature adds `ImageBuilder`, which makes images and needs an allocator.

#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "pack")]
extern crate alloc;

#[cfg(feature = "pack")]
mod builder;
mod chip;
mod error;
mod image;
mod log;
mod memory;
mod storage;

#[cfg(feature = "pack")]
pub use builder::{ImageBuilder, PackError};
pub use error::MountError;
pub use memory::MemoryFlash;
pub use storage::{Check, DEFAULT_GLYPH, FlashStorage};
