//! A `dwin-t5uic1` module.

#![no_main]

use panel_core::dialect::DWIN_T5UIC1;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&DWIN_T5UIC1), |input| dialect::run(&DWIN_T5UIC1, input));
