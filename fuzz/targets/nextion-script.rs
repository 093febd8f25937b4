//! Nextion's script language.

#![no_main]

use panel_fuzz::nextion;

panel_fuzz::target!(nextion::script_seeds(), nextion::script);
