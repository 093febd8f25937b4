//! Icon libraries.

#![no_main]

use panel_fuzz::files;

panel_fuzz::target!(files::icon_seeds(), files::icons);
