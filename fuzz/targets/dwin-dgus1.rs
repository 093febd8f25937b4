//! A `dwin-dgus1` module.

#![no_main]

use panel_dgus::DWIN_DGUS1;
use panel_fuzz::{dgus, dialect};

panel_fuzz::target!(dialect::seeds(&DWIN_DGUS1), |input| dialect::run_framed(
    &DWIN_DGUS1,
    &dgus::frame,
    input
));
