//! A `levetop` module.

#![no_main]

use panel_core::dialect::LEVETOP;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&LEVETOP), |input| dialect::run(&LEVETOP, input));
