//! `panel.toml`, with its tables and widgets.

#![no_main]

use panel_fuzz::{files, seeds};

panel_fuzz::target!(seeds::assets("panel.toml"), files::project);
