//! The check that a JPEG is whole.

#![no_main]

use panel_fuzz::{files, seeds};

panel_fuzz::target!(seeds::assets(".jpg"), files::jpeg);
