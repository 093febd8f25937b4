//! Transcripts and captures.

#![no_main]

use panel_fuzz::traffic;

panel_fuzz::target!(traffic::seeds(), traffic::run);
