//! Tables in the vendor's layout.

#![no_main]

use panel_fuzz::files;

panel_fuzz::target!(files::table_seeds(), files::table);
