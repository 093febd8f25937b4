//! A `nextion` module.

#![no_main]

use panel_fuzz::nextion;

panel_fuzz::target!(nextion::line_seeds(), nextion::line);
