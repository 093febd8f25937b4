//! `T5UIC1.CFG`.

#![no_main]

use panel_fuzz::{files, seeds};

panel_fuzz::target!(seeds::assets(".cfg"), files::configuration);
