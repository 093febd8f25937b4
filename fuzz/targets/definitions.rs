//! `UartTFT.ini`.

#![no_main]

use panel_fuzz::{files, seeds};

panel_fuzz::target!(seeds::assets(".ini"), files::definitions);
