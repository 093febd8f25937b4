//! A `zhongxian` module.

#![no_main]

use panel_core::dialect::ZHONGXIAN;
use panel_fuzz::dialect;

panel_fuzz::target!(dialect::seeds(&ZHONGXIAN), |input| dialect::run(&ZHONGXIAN, input));
