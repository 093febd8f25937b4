//! The files of a DGUS project.

#![no_main]

use panel_fuzz::dgus;

panel_fuzz::target!(dgus::seeds(), dgus::folder);
