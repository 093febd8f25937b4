//! A `dwin-dgus` module.

#![no_main]

use panel_dgus::DWIN_DGUS;
use panel_fuzz::{dgus, dialect};

panel_fuzz::target!(dialect::seeds(&DWIN_DGUS), |input| dialect::run_framed(&DWIN_DGUS, &dgus::frame, input));
