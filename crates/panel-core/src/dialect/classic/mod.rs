//! The actions that the descendants of DWIN's HMI set share, whatever opcodes they give them.

// Each dialect uses some of these, and a build may have only one dialect.
#![cfg_attr(not(feature = "all-dialects"), allow(dead_code, unused_imports))]

mod drawing;
mod flash;
mod input;
mod pictures;
mod replies;
mod system;
mod text;
mod time;

pub(super) use drawing::*;
pub(super) use flash::*;
pub(super) use input::*;
pub(super) use pictures::*;
pub(super) use replies::*;
pub(super) use system::*;
pub(super) use text::*;
pub(super) use time::*;
