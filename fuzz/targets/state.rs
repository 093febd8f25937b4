//! The state folder.

#![no_main]

use panel_fuzz::state;

panel_fuzz::target!(state::seeds(), state::run);
