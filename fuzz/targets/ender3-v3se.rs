//! An `ender3-v3se` module.

#![no_main]

use panel_core::dialect::ENDER3_V3SE;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&ENDER3_V3SE), |input| dialect::run(&ENDER3_V3SE, input));
