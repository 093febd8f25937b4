//! `FlashStorage` on a model of a strict NOR flash.

mod bad_flash;
mod mock;
mod model;
mod power_cut;
mod records;
mod released;
mod wear;
