//! A `dwin-hmi` module.

#![no_main]

use panel_core::dialect::DWIN_HMI;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&DWIN_HMI), |input| dialect::run(&DWIN_HMI, input));
