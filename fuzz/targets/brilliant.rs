//! A `brilliant` module.

#![no_main]

use panel_core::dialect::BRILLIANT;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&BRILLIANT), |input| dialect::run(&BRILLIANT, input));
