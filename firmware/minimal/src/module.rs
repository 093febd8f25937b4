//! A module whose dialect is the one table in the build.

use panel_core::dialect::{ALL, Dialect};
use panel_core::{Framebuffer, Panel};

use crate::opaque::Opaque;

pub(crate) type Module = Panel<Framebuffer<&'static mut [u16]>, Opaque, Opaque>;

pub(crate) fn dialect() -> &'static Dialect {
    ALL[0]
}

#[inline(always)]
pub(crate) fn unpowered(surface: Framebuffer<&'static mut [u16]>) -> Module {
    Panel::unpowered(dialect(), surface, Opaque, Opaque)
}
