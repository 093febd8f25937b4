//! Nextion project files, with their pictures, fonts and compiled code.

#![no_main]

use panel_fuzz::nextion;

panel_fuzz::target!(nextion::project_seeds(), nextion::project);
