//! A `xinyanfei` module.

#![no_main]

use panel_core::dialect::XINYANFEI;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&XINYANFEI), |input| dialect::run(&XINYANFEI, input));
