//! A `levetop-framed` module.

#![no_main]

use panel_core::dialect::LEVETOP_FRAMED;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&LEVETOP_FRAMED), |input| dialect::run(&LEVETOP_FRAMED, input));
