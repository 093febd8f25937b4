//! A `chunfung` module.

#![no_main]

use panel_core::dialect::CHUNFUNG;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&CHUNFUNG), |input| dialect::run(&CHUNFUNG, input));
