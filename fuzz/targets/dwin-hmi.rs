//! A `dwin-hmi` module.

#![no_main]

use panel_core::dialect::DWIN_HMI;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&DWIN_HMI), |input: &[u8]| dialect::run(&DWIN_HMI, input));
