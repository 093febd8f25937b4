//! The flash image and its writable area.

#![no_main]

use panel_fuzz::flash;

panel_fuzz::target!(flash::seeds(), flash::run);
